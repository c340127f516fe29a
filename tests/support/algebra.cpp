#include "support/algebra.h"

#include "odeseries/base/error.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/unspecified.h"

namespace odeseries::test {

namespace {

struct MoreDigits {
  long before = GiNaC::Digits;
  MoreDigits() { GiNaC::Digits = 55; }
  ~MoreDigits() { GiNaC::Digits = before; }
};

}  // namespace

cln::cl_R to_long_float(const ex& e) {
  const MoreDigits digits;
  return cln::realpart(ex_to<numeric>(e.evalf()).to_cl_N());
}

ex expr(const std::string& text) {
  GiNaC::parser reader;
  const ex parsed = reader(text);
  GiNaC::exmap ours;
  for (const auto& [name, symbol] : reader.get_syms()) ours[symbol] = named_symbol(name);
  return parsed.subs(ours);
}

Model golden_model(const std::string& name, const std::string& case_name) {
  return read_model(source_file("golden/" + name + ".model"), {case_name});
}

ex sum_of(const Model& model, const SeriesOptions& options, std::size_t unknown) {
  return Series(model, options).sum(model.equations()[unknown].unknown);
}

ex component_of(const Model& model, const SeriesOptions& options, int n, std::size_t unknown) {
  return Series(model, options).components(model.equations()[unknown].unknown).at(n);
}

ex taylor_polynomial(const ex& e, int degree, const std::string& variable) {
  return GiNaC::series_to_poly(e.series(named_symbol(variable) == 0, degree + 1));
}

double to_double(const ex& e) { return ex_to<numeric>(e.evalf()).to_double(); }

bool same(const ex& a, const ex& b) {
  if ((a - b).info(GiNaC::info_flags::rational_function)) return (a - b).normal().is_zero();
  const MoreDigits digits;
  const std::vector<GiNaC::symbol> symbols = symbols_of({a, b});
  std::mt19937 random(symbols.size());
  int compared = 0;
  for (int trial = 0; trial < 8; ++trial) {
    GiNaC::exmap point;
    for (const GiNaC::symbol& symbol : symbols) {
      const bool negative = trial == 1 || (trial > 1 && random() % 2 == 0);
      point[symbol] =
          numeric((negative ? -1 : 1) * static_cast<long>(100 + random() % 800), trial < 5 ? 1009 : 211)
              .evalf();
    }
    const ex left = a.subs(point).evalf();
    const ex right = b.subs(point).evalf();
    if (!is_a<numeric>(left) || !is_a<numeric>(right)) return false;
    // Where neither is real, the point is outside the model.
    if (!ex_to<numeric>(left).is_real() && !ex_to<numeric>(right).is_real()) continue;
    if (abs(ex_to<numeric>(left - right)) > numeric(10).power(-30) * (1 + abs(ex_to<numeric>(right))))
      return false;
    ++compared;
  }
  return compared > 0;
}

void check_same_model(const Model& a, const Model& b) {
  CHECK(a.variable().get_name() == b.variable().get_name());
  CHECK_SAME(a.start_point(), b.start_point());
  REQUIRE(a.equations().size() == b.equations().size());
  // Each derivative, delayed value or call without a formula becomes a symbol of its own.
  GiNaC::exmap places;
  std::map<std::string, GiNaC::symbol> symbols;
  const auto flat = [&](const ex& e) {
    std::for_each(e.preorder_begin(), e.preorder_end(), [&](const ex& part) {
      if (is_derivative(part) || is_applied(part) || is_unspecified(part))
        places.emplace(
            part, symbols.try_emplace(plain(part), "place" + std::to_string(symbols.size())).first->second);
    });
    return substituted(e, places);
  };
  for (const Equation& own : a.equations()) {
    const auto other = std::ranges::find_if(
        b.equations(), [&](const Equation& one) { return one.unknown.get_name() == own.unknown.get_name(); });
    REQUIRE_MESSAGE(other != b.equations().end(), own.unknown.get_name(), " has no equation");
    REQUIRE(own.order.is_equal(other->order));
    CHECK_SAME(flat(own.right_side), flat(other->right_side));
    for (std::size_t k = 0; k < own.start_values.size(); ++k)
      CHECK_SAME(own.start_values[k], other->start_values[k]);
  }
}

ex random_expression(std::mt19937& random, const GiNaC::exvector& leaves, int depth) {
  const auto below = [&](std::size_t count) { return static_cast<int>(random() % count); };
  if (depth == 0) return leaves[below(leaves.size())];
  const ex a = random_expression(random, leaves, depth - 1);
  const ex b = random_expression(random, leaves, below(depth));
  const numeric weight(1 + below(4), 1 + below(3));
  switch (below(9)) {
    case 0: return a + weight * b;
    case 1: return a - weight * b + 1;
    case 2: return a * b + b;
    case 3: return a / (weight + b * b);
    case 4: return pow(a, 2 + below(2));
    case 5: return pow(1 + a * a, numeric(2 * below(3) - 1, 2 + below(2)));
    case 6: return log(2 + a * a) * b;
    case 7: return pow(2 + b * b, a);
    default: return GiNaC::exvector{exp(a), sin(a), cos(a), atan(a), tanh(a), sinh(a), cosh(a)}[below(7)];
  }
}

std::string refusal(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

}  // namespace odeseries::test
