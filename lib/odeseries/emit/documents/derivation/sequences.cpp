#include "odeseries/emit/documents/derivation/sequences.h"

#include "odeseries/algebra/integral_operator.h"
#include "odeseries/base/names.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/classes/space.h"
#include "odeseries/model/distribution.h"
#include "odeseries/model/traits.h"
#include "odeseries/model/unspecified.h"

namespace odeseries {
namespace {

/// A longer product is split into named halves, so that no formula has more than two sums.
constexpr std::size_t most_factors = 3;

ex product_of_all(GiNaC::exvector::const_iterator first, GiNaC::exvector::const_iterator end) {
  return GiNaC::mul(GiNaC::exvector(first, end));
}

}  // namespace

Sequences::Sequences(const Model& model, const OperatorNotation& notation, Setting setting)
    : model_(model), notation_(notation), setting_(std::move(setting)), varying_{time_} {
  for (const Equation& equation : model.equations()) varying_.insert(equation.unknown);
  std::vector<std::string> candidates{"j", "l", "i", "r", "nu", "mu"};
  std::erase(candidates, name_of(setting_.index));
  for (ex& dummy : dummies_)
    std::erase(candidates, name_of(dummy = named_symbol(notation.letter(candidates).text())));
}

Formula Sequences::index_formula(const ex& index) const {
  std::vector<Formula> terms;
  ex rest = index.expand();
  for (const ex& symbol : {setting_.index, dummies_[0], dummies_[1]}) {
    terms.push_back(to_formula(rest.coeff(symbol) * symbol));
    rest = rest.subs(symbol == 0);
  }
  terms.push_back(to_formula(rest));
  return Formula::sum(terms);
}

Formula Sequences::member(const Formula& letter, const ex& index) const {
  return setting_.in_time && !traits(model_).space ? Formula::call(letter, {index_formula(index)})
                                                   : Formula::component(letter, index_formula(index));
}

std::optional<Access> Sequences::access_of(const ex& e) const {
  for (const Access& access : accesses_of(model_, {e})) {
    if (access.expression.is_equal(e)) return access;
  }
  return std::nullopt;
}

/// In the time since the start, with each integral that can be parted as a sum of products.
ex Sequences::prepared(const ex& e) {
  if (!setting_.in_time) return e;
  const GiNaC::symbol& t = model_.variable();
  GiNaC::exmap values{{t, model_.start_point() + time_}};
  for (const Access& access : accesses_of(model_, {e})) values[access.expression] = access.expression;
  for (const ex& whole : integrals_in({e})) {
    const Integral integral(whole);
    const GiNaC::symbol& dummy = named_symbol("_dummy");
    const auto pairs =
        separated_kernel(integral.kernel.subs(dummy_mark() == dummy), t, dummy, model_.start_point());
    ex& total = values[whole] = pairs ? 0 : whole;
    for (const auto& [outer, inner] : pairs.value_or(std::vector<std::pair<Term, ex>>())) {
      const ex integrand = substituted(inner.subs(dummy == t) * integral.operand, values);
      auto known = std::ranges::find_if(primitives_,
                                        [&](const auto& entry) { return entry.second.is_equal(integrand); });
      if (known == primitives_.end())
        known =
            primitives_.emplace(named_symbol("~primitive" + std::to_string(primitives_.size())), integrand)
                .first;
      varying_.insert(known->first);
      total += to_ex(outer, time_) * known->first;
    }
  }
  return substituted(e, values);
}

Formula Sequences::shown(const ex& e) const {
  std::map<std::string, Formula> integrals;
  for (const auto& [symbol, integrand] : primitives_) {
    if (e.has(symbol))
      integrals.emplace(name_of(symbol), Formula::phrase({Formula::notation("integral", "\\int"),
                                                          Formula::bracket(shown(integrand))}));
  }
  return model_formula(model_, e.subs(time_ == elapsed_time(model_))).renamed(integrals);
}

Sequences::Product Sequences::parted(const ex& term) {
  const ProductForm form = order_.factors(term);
  Product product{form.scale};
  for (const auto& [base, exponent] : form.powers) {
    const ex factor = GiNaC::pow(base, exponent);
    if (!varies(factor))
      product.constant *= factor;
    else if (!is_integer(exponent))
      product.above.push_back(varies(exponent) ? GiNaC::exp(exponent * GiNaC::log(base)) : factor);
    else if (base.is_equal(time_))
      product.shift = to_int(exponent);
    else if (to_int(exponent) < 0)
      product.below /= factor;
    else
      product.above.insert(product.above.end(), to_int(exponent), base);
  }
  return product;
}

std::pair<ex, ex> Sequences::constant_and_rest(const ex& e) {
  if (is_a<GiNaC::add>(e)) return {1, e};
  const ex constant = parted(e).constant;
  return {constant, e / constant};
}

Formula Sequences::coefficient(const ex& e, const ex& index) { return of_prepared(prepared(e), index); }

Formula Sequences::of_prepared(const ex& e, const ex& index) {
  std::vector<std::pair<ex, ex>> groups;
  for (const ex& term : distributed(e, varying_, order_)) {
    const ex constant = parted(term).constant;
    const auto same = std::ranges::find_if(
        groups, [&](const auto& group) { return (term / constant).is_equal(group.first); });
    (same == groups.end() ? groups.emplace_back(term / constant, 0) : *same).second += constant;
  }
  std::vector<Formula> terms;
  for (const auto& [shape, constant] : groups) {
    Product product = parted(shape);
    product.constant *= constant;
    if (!constant.is_zero()) terms.push_back(of_product(product, index));
  }
  // A sum's reach is plainest at the end of a line.
  std::ranges::stable_sort(terms, {}, [](const Formula& term) {
    return std::pair(plain(term).find("sum[") != std::string::npos, term.is(Formula::Kind::negation));
  });
  return Formula::sum(terms);
}

Formula Sequences::summed(const ex& factor, std::size_t level, int first, const ex& last,
                          const Formula& term) const {
  Formula sum =
      finite_sum(to_formula(dummies_.at(level)), Formula::integer(first), index_formula(last), term);
  const Formula weight = model_formula(model_, factor);
  const bool negative = weight.is(Formula::Kind::negation);
  const Formula size = negative ? -weight : weight;
  if (!size.is_number("1")) sum = weighted_phrase(size, sum);
  return negative ? -sum : sum;
}

Formula Sequences::of_product(Product product, const ex& index) {
  GiNaC::exvector& factors = product.above;
  const ex k = index - product.shift;
  has_shift_ = has_shift_ || product.shift > 0;
  std::ranges::stable_sort(factors, {}, [&](const ex& factor) {
    const std::optional<Access> access = access_of(factor);
    return access ? std::pair(access->unknown + 1, access->order) : std::pair(std::size_t{0}, 0);
  });
  const auto middle = factors.begin() + std::ssize(factors) / 2;
  if (!product.below.is_equal(1))
    factors = {product_of_all(factors.begin(), factors.end()) / product.below};
  else if (factors.size() > most_factors)
    factors = {product_of_all(factors.begin(), middle), product_of_all(middle, factors.end())};
  const auto& [j, l] = dummies_;
  if (factors.size() <= 1)
    return Formula::product(
        {model_formula(model_, product.constant), at(factors.empty() ? 1 : factors[0], k)});
  if (factors.size() == 2)
    return summed(product.constant, 0, 0, k, Formula::product({at(factors[0], j), at(factors[1], k - j)}));
  return summed(product.constant, 0, 0, k,
                summed(1, 1, 0, k - j,
                       Formula::product({at(factors[0], j), at(factors[1], l), at(factors[2], k - j - l)})));
}

/// An exponential or a wave in the time alone.
std::optional<Formula> Sequences::of_known_function(const ex& e) const {
  const bool is_wave = calls(e, Builtin::Family::circular);
  if (!is_wave && !calls(e, Builtin::Family::exponential)) return std::nullopt;
  const ex phase = e.op(0).subs(time_ == 0);
  if (varies(phase)) return std::nullopt;
  const ex rate = e.op(0).diff(ex_to<GiNaC::symbol>(time_));
  if (varies(rate)) return std::nullopt;
  const Formula k = to_formula(setting_.index);
  const Formula value =
      is_wave ? Formula::builtin(builtin_of(e)->name,
                                 Formula::sum({shown(phase), Formula::fraction({Formula::symbol("pi"), k},
                                                                               {Formula::integer(2)})}))
              : shown(GiNaC::exp(phase));
  const Formula factorial =
      Formula::notation(k.text() + '!', (is_greek(k.text()) ? "\\" : "") + k.text() + '!');
  return Formula::fraction({rate.is_equal(1) ? Formula::integer(1) : Formula::power(shown(rate), k), value},
                           {factorial});
}

void Sequences::name(const ex& e, const Formula& letter) {
  letters_.emplace(e, letter);
  named_by_caller_.insert(e);
  without_rule_.push_back(e);
}

/// A short formula, without a sum.
Formula Sequences::at(const ex& e, const ex& index) {
  if (const std::optional<Access> access = access_of(e))
    return setting_.of_access(*access, index_formula(index),
                              [&](int shift) { return index_formula(index + shift); });
  if (e.is_equal(1) || e.is_equal(time_)) {
    if (!delta_) delta_ = notation_.letter({"delta", "Delta"});
    return Formula::call(*delta_, {index_formula(e.is_equal(1) ? index : index - 1)});
  }
  if (is_integral(e) && !setting_.in_time && !named_by_caller_.contains(e)) {
    Integral integral(e);
    const Formula inner = at(integral.operand, index);
    integral.frame.push_back(integral.operand = named_symbol("~operand"));
    return model_formula(model_, integral.expression()).renamed({{"~operand", inner}});
  }
  if (!letters_.contains(e)) {
    letters_.emplace(e, notation_.new_letter({"V", "W", "P", "Q", "G", "E", "Z", "X", "Y", "J", "K", "Phi",
                                              "Psi", "Omega", "Xi", "Lambda"}));
    without_rule_.push_back(e);
  }
  return member(letters_.at(e), index);
}

std::vector<Document::Line> Sequences::rule_of(const ex& e) {
  const ex& k = setting_.index;
  const ex& j = dummies_[0];
  const Formula own = member(letters_.at(e), k);
  const Formula first = member(letters_.at(e), 0);
  const auto times = [&](const ex& factor, const Formula& value) {
    return Formula::product({model_formula(model_, factor), value});
  };
  if (primitives_.contains(e)) {
    const Formula below = of_prepared(primitives_.at(e), k - 1);
    return {{first, Formula::integer(0)}, {own, weighted_phrase(to_formula(1 / k), Formula::bracket(below))}};
  }
  if (is_unspecified(e) || (is_integral(e) && setting_.in_time)) return {};
  if (const std::optional<Formula> known = of_known_function(e)) return {{own, *known}};
  if (const Builtin* function = builtin_of(e)) {
    const GiNaC::symbol z;
    const auto [rate, argument] = constant_and_rest(e.op(0));
    const auto [scale, slope] = constant_and_rest(function->derivative(z).subs(z == e.op(0)));
    return {{first, Formula::builtin(function->name, times(rate, at(argument, 0)))},
            {own, summed(rate * scale / k, 0, 1, k,
                         Formula::product({to_formula(j), at(argument, j), at(slope, k - j)}))}};
  }
  const Product product = is_a<GiNaC::add>(e) ? Product{} : parted(e);
  const auto over_first = [&](const ex& base, const ex& factor, const Formula& inside) {
    return weighted_phrase(Formula::fraction({Formula::integer(1)}, {to_formula(factor), at(base, 0)}),
                           inside);
  };
  if (is_a_power(e) && !is_integer(e.op(1)) && !varies(e.op(1))) {
    const Formula weight = Formula::sum({times(e.op(1) + 1, to_formula(j)), -to_formula(k)});
    return {{first, Formula::power(at(e.op(0), 0), model_formula(model_, e.op(1)))},
            {own, over_first(e.op(0), k,
                             summed(1, 0, 1, k, Formula::product({weight, at(e.op(0), j), at(e, k - j)})))}};
  }
  if (product.below.is_equal(1)) return {{own, of_prepared(e, k)}};
  const Formula above = of_product({product.constant, product.shift, product.above}, k);
  return {
      {own, over_first(
                product.below, 1,
                Formula::bracket(Formula::sum(
                    {above, summed(-1, 0, 1, k, Formula::product({at(product.below, j), at(e, k - j)}))})))}};
}

Sequences::Rules Sequences::rules() {
  Rules all;
  bool has_first_values = false;
  for (; !without_rule_.empty(); without_rule_.pop_front()) {
    const ex e = without_rule_.front();
    const std::vector<Document::Line> lines = rule_of(e);
    has_first_values = has_first_values || lines.size() > 1;
    std::ranges::copy(lines, std::back_inserter(all.equations.lines));
    if (named_by_caller_.contains(e)) continue;
    all.meanings.push_back(primitives_.contains(e)
                               ? Text{letters_.at(e), " to the integral of ", shown(primitives_.at(e))}
                               : Text{letters_.at(e), " to ", shown(e)});
  }
  const Formula k = to_formula(setting_.index);
  std::vector<Text> said;
  if (delta_)
    said.push_back({Formula::call(*delta_, {k}), " is 1 at ", relation(k, "=", Formula::integer(0)),
                    " and otherwise 0"});
  if (has_shift_) said.push_back({"a term with a negative index is 0"});
  if (has_first_values)
    said.push_back(
        {"a rule that follows a value at 0 holds from ", relation(k, "=", Formula::integer(1)), " on"});
  if (!said.empty()) all.conventions = Text{"Here "} + listed(said) + Text{"."};
  return all;
}

}  // namespace odeseries
