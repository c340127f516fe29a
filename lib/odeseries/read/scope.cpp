#include "odeseries/read/scope.h"

#include <fmt/core.h>

#include "odeseries/base/error.h"
#include "odeseries/base/guard.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/names.h"
#include "odeseries/model/builtins.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/total_derivative.h"
#include "odeseries/read/integrands.h"

namespace odeseries {
namespace {

using Node = Syntax::Kind;

// A level of brackets is at most a sum of negated products of powers.
constexpr int tree_depth = 4 * limits::nesting;

/// The value of a literal's last digit.
numeric last_digit_unit(const Syntax& literal) {
  const std::string& text = literal.text;
  const std::size_t mark = std::min(text.find('e'), text.size());
  const std::size_t point = text.find('.');
  const double exponent = mark < text.size() ? std::strtod(text.c_str() + mark + 1, nullptr) : 0;
  if (mark > limits::number_digits || std::abs(exponent) > limits::number_digits) {
    throw LimitError(fmt::format("a number may have up to {} digits", limits::number_digits), "use a symbol");
  }
  const long decimals = point == std::string::npos ? 0 : static_cast<long>(mark - point - 1);
  return numeric(10).power(static_cast<long>(exponent) - decimals);
}

ex exact(const ex& e) { return is_rounded(e) ? e.op(0) : e; }

/// The words of storage in the numeric factor of `e`.
std::size_t number_size(const ex& e) {
  const ex factor = is_a<GiNaC::mul>(e) || is_a<GiNaC::add>(e) ? e.op(e.nops() - 1) : e;
  if (!is_a<numeric>(factor) || !ex_to<numeric>(factor).is_rational()) return 0;
  const auto& number = ex_to<numeric>(factor);
  return static_cast<std::size_t>(number.numer().int_length() + number.denom().int_length()) / 16;
}

bool is_worth_a_name(const ex& e) {
  const ex value = without_abbreviations(e);
  return !is_symbol(value) && !symbols_of({value}).empty();
}

bool is_complex_number(const ex& e) { return is_a<numeric>(e) && !ex_to<numeric>(e).is_real(); }

ex real_power(const Syntax& syntax, const ex& base, const ex& exponent) {
  if (is_a<numeric>(base) && ex_to<numeric>(base).is_negative() && is_a<numeric>(exponent) &&
      !is_integer(exponent)) {
    syntax.at.fail("a root of a negative number is not real", "take the sign outside");
  }
  return checked_power(base, exponent);
}

}  // namespace

void fail_at_other_point(const ex& value, const Position& at) {
  at.fail(
      plain(value) + " is not one of the start values",
      "an unknown can be taken only at the start; only if a product is meant, write * before the bracket");
}

numeric literal_value(const Syntax& literal) {
  if (literal.text == infinity_text) literal.at.fail("infinity has no meaning here");
  const numeric unit = last_digit_unit(literal);
  std::string digits = literal.text.substr(0, literal.text.find('e'));
  std::erase(digits, '.');
  return numeric(cln::cl_I(digits.c_str())) * unit;
}

Scope::Scope(Vocabulary vocabulary, Definitions definitions)
    : vocabulary_(std::move(vocabulary)), definitions_(std::move(definitions)) {}

void Scope::admit(const GiNaC::symbol& symbol) {
  vocabulary_.all.insert(symbol.get_name());
  admitted_.emplace(symbol.get_name(), symbol);
}

const GiNaC::symbol& Scope::symbol_named(const std::string& name) const {
  const auto found = admitted_.find(name);
  return found != admitted_.end() ? found->second : named_symbol(name);
}

void Scope::read_as_quantity() {
  keeps_integrands_ = true;
  start_values_.reset();
  values_.clear();
}

void Scope::fix_start_values(GiNaC::exmap values) {
  start_values_ = std::move(values);
  values_.clear();
}

Scope Scope::abbreviating() const {
  Scope copy = *this;
  copy.values_.clear();
  copy.abbreviating_ = true;
  return copy;
}

ex Scope::value(const Syntax& syntax, bool keep_rounding, const std::map<std::string, ex>& own_names) {
  node_limit_ = limits::expression_nodes + (syntax.at.source ? syntax.at.source->text.size() : 0);
  depth_ = 0;
  in_progress_.clear();
  dummies_.clear();
  Frame frame{{}, keep_rounding};
  for (const auto& [name, symbol] : own_names) frame.arguments[name] = {symbol};
  return evaluate(syntax, frame).value;
}

GiNaC::exset Scope::defined_numbers() const {
  GiNaC::exset numbers;
  const std::function<void(const Syntax&)> collect = [&](const Syntax& syntax) {
    if (syntax.kind == Node::number) numbers.insert(literal_value(syntax));
    std::ranges::for_each(syntax.operands, collect);
  };
  for (const auto& entry : definitions_) collect(entry.second.body);
  return numbers;
}

bool Scope::is_constant(const std::string& name) const {
  const auto definition = definitions_.find(name);
  return definition != definitions_.end() && definition->second.parameters.empty() &&
         !contains(Scope(*this).value_of_name(name), is_symbol);
}

std::vector<std::pair<std::string, ex>> Scope::given_values() const {
  const std::function<bool(const Syntax&)> is_derived = [&](const Syntax& part) {
    return (part.kind == Node::name && definitions_.contains(part.text)) ||
           std::ranges::any_of(part.operands, is_derived);
  };
  std::vector<std::pair<std::string, ex>> given;
  Scope copy = *this;
  for (const std::string& name : used_) {
    const auto definition = definitions_.find(name);
    if (definition == definitions_.end() || !definition->second.parameters.empty() ||
        is_derived(definition->second.body))
      continue;
    if (const ex known = copy.value_of_name(name); !contains(known, is_symbol))
      given.emplace_back(name, known);
  }
  std::ranges::sort(given, name_less, &std::pair<std::string, ex>::first);
  return given;
}

ex Scope::value_of_name(const std::string& name) { return value({Node::name, name, {}}); }

Scope::Sized Scope::evaluate(const Syntax& syntax, const Frame& frame) {
  const auto require_within_limits = [&](std::size_t nodes, int depth) {
    if (nodes <= node_limit_ && depth <= tree_depth) return;
    syntax.at.exceed(
        fmt::format("with its abbreviations written out, this is past the limit of {} parts or {} levels",
                    limits::expression_nodes, limits::nesting),
        "simplify it");
  };
  require_within_limits(0, ++depth_);
  poll_cancellation();
  if (!syntax.remark.empty() && std::ranges::count(remarks_, syntax.remark) == 0)
    remarks_.push_back(syntax.remark);
  std::vector<Sized> operands;
  std::size_t nodes = 0;
  int depth = 0;
  for (const Syntax& operand :
       std::span(syntax.operands).first(syntax.kind == Node::integral ? 0 : syntax.operands.size())) {
    operands.push_back(evaluate(operand, frame));
    nodes += operands.back().nodes;
    depth = std::max(depth, operands.back().depth + 1);
    require_within_limits(nodes, depth);
  }
  Sized result;
  try {
    result = combine(syntax, operands, frame);
  } catch (const std::domain_error&) {
    syntax.at.fail("this has no finite value: it divides by zero or meets a pole");
  } catch (const std::overflow_error&) {
    syntax.at.fail("this divides by zero");
  } catch (const LimitError& error) {
    // What comes out of a definition already says where it arose.
    if (definitions_.contains(syntax.text)) throw;
    syntax.at.exceed(error.message(), error.hint());
  }
  result.nodes += nodes + number_size(result.value);
  result.depth = std::max(result.depth, depth);
  require_within_limits(result.nodes, result.depth);
  --depth_;
  return result;
}

Scope::Sized Scope::combine(const Syntax& syntax, const std::vector<Sized>& operands, const Frame& frame) {
  auto values = mapped<ex>(operands, &Sized::value);
  switch (syntax.kind) {
    case Node::number:
      if (syntax.text == infinity_text) return {api::infinity()};
      if (!frame.keep_rounding || is_digits(syntax.text)) return {literal_value(syntax)};
      return {rounded(literal_value(syntax), last_digit_unit(syntax), decimals_read_++)};
    case Node::euler: return {GiNaC::exp(ex(1))};
    case Node::sum: return {GiNaC::add(values)};
    case Node::negation: return {-values[0]};
    case Node::product:
      // 0*t^2 claims a coefficient, which GiNaC would drop.
      for (ex& factor : values)
        factor = frame.keep_rounding && factor.is_zero() ? rounded(0, 0, decimals_read_++) : factor;
      return {GiNaC::mul(values)};
    case Node::reciprocal: return {1 / values[0]};
    case Node::factorial: return {builtin_named("Gamma").at(values[0] + 1)};
    case Node::power:
      if (syntax.operands[0].kind == Node::euler) return {GiNaC::exp(values[1])};
      return {real_power(syntax, values[0], exact(values[1]))};
    case Node::caputo:
      if (values.size() > 1 && !without_abbreviations(values[1]).is_equal(now()))
        syntax.at.fail("a fractional derivative is taken only at " + now().get_name());
      // Caputo's derivative of y' is that of y, one order higher.
      orders_.push_back(without_abbreviations(values[0]) + syntax.primes);
      return {unknown_at(syntax, orders_.back(), values.size() > 1 ? values[1] : now())};
    case Node::integral: return integrated(syntax, frame);
    case Node::on_side: return {api::value_on(values[0], {values.begin() + 1, values.end()})};
    case Node::derivative:
      if (std::ranges::any_of(frame.arguments, [&](const auto& bound) {
            return bound.first == by(syntax) && !bound.second.value.is_equal(symbol_named(bound.first));
          }))
        syntax.at.fail("a function that holds a derivative can be taken only at " + by(syntax));
      return {differentiated(syntax, values[0])};
    case Node::at_start: return {at_start(syntax, values[0], values[1])};
    case Node::name: return named(syntax, operands, frame);
    case Node::refusal: break;
  }
  syntax.at.fail(syntax.text, syntax.hint);
}

Scope::Sized Scope::named(const Syntax& syntax, const std::vector<Sized>& operands, const Frame& frame) {
  const std::string& name = syntax.text;
  const auto bound = frame.arguments.find(name);
  if (bound != frame.arguments.end() && syntax.primes == 0 && operands.empty()) return bound->second;
  const std::optional<PartialName> partial = partial_named(name, vocabulary_);
  if (partial &&
      (!operands.empty() || !vocabulary_.declared.contains(name) || vocabulary_.functions.contains(name)))
    return unspecified(syntax, *partial, operands);
  if (definitions_.contains(name)) return defined(syntax, operands);
  if (operands.size() > 1) syntax.at.fail(name + " takes one argument");
  if (vocabulary_.unknowns.contains(name)) {
    // Inside g(t) = ..., a bare unknown is taken at the time that g is.
    const auto time = frame.arguments.find(vocabulary_.variable);
    const ex when = time != frame.arguments.end() ? time->second.value : now();
    return {unknown_at(syntax, syntax.primes, operands.empty() ? when : operands[0].value)};
  }
  if (operands.empty()) {
    if (syntax.primes > 0) syntax.at.fail(name + " is no unknown, so it has no derivative");
    return {name == "pi" ? ex(GiNaC::Pi) : ex(symbol_named(name))};
  }
  if (is_builtin(name)) {
    const ex value = builtin_named(name).at(operands[0].value);
    if (is_a<numeric>(operands[0].value) && contains(value, is_complex_number))
      syntax.at.fail("this is not a real number");
    return {value};
  }
  if (vocabulary_.undeclared_functions)
    return {UnspecifiedCall(name, {"1"}, {syntax.primes}, {operands[0].value})};
  syntax.at.fail(name + " is not defined in this case", "define it before the first [case]");
}

Scope::Sized Scope::unspecified(const Syntax& use, PartialName partial, const std::vector<Sized>& arguments) {
  const std::vector<std::string>& labels = vocabulary_.unspecified.at(partial.function);
  if (arguments.empty() || arguments.size() != labels.size()) {
    use.at.fail(
        partial.function + " is a function" +
            (labels.empty() ? ""
                            : fmt::format(" of {} argument{}", labels.size(), labels.size() == 1 ? "" : "s")),
        "give it its arguments in brackets, the same number each time");
  }
  if (use.primes > 0 && labels.size() > 1)
    use.at.fail("a prime does not say which argument is meant",
                fmt::format("write {}_{}(...)", partial.function, labels[0]));
  partial.orders[0] += use.primes;
  const auto values = mapped<ex>(arguments, &Sized::value);
  if (!definitions_.contains(partial.function))
    return {UnspecifiedCall(partial.function, labels, partial.orders, values)};

  // A case or --set has given it a formula.
  std::vector<Sized> places;
  GiNaC::exmap put_in;
  for (const ex& value : values) put_in[places.emplace_back(Sized{GiNaC::symbol()}).value] = value;
  Sized result = defined({Node::name, partial.function, use.at}, places);
  for (std::size_t i = 0; i < places.size(); ++i)
    result.value = result.value.diff(ex_to<GiNaC::symbol>(places[i].value), partial.orders[i]);
  result.value = substituted(result.value, put_in);
  return result;
}

Scope::Sized Scope::defined(const Syntax& use, const std::vector<Sized>& arguments) {
  const auto& [parameters, body] = definitions_.at(use.text);
  const bool of_time_alone =
      parameters.size() == 1 && parameters[0] == vocabulary_.variable &&
      (arguments.empty() ||
       (use.primes > 0 && arguments[0].value.is_equal(symbol_named(vocabulary_.variable))));
  if (use.primes > 0)
    return derivative_of_defined(use, of_time_alone || parameters.empty() ? std::vector<Sized>() : arguments);
  Frame frame;
  if (!parameters.empty() && !of_time_alone) {
    if (arguments.size() != parameters.size()) {
      use.at.fail(fmt::format("{0} is defined as {0}({1})", use.text, joined(parameters, ", ")),
                  "give it that many arguments");
    }
    for (std::size_t i = 0; i < parameters.size(); ++i) frame.arguments[parameters[i]] = arguments[i];
  } else if (const auto known = values_.find(use.text); known != values_.end()) {
    return known->second;
  }
  used_.insert(use.text);
  if (!in_progress_.insert(use.text).second) use.at.fail(use.text + " is defined in terms of itself");
  Sized result = evaluate(body, frame);
  in_progress_.erase(use.text);
  if (abbreviating_ && frame.arguments.empty() && is_worth_a_name(result.value))
    result.value = abbreviation(use.text, result.value);
  if (frame.arguments.empty()) values_[use.text] = result;
  return result;
}

/// By its one argument; without any, by the independent variable.
Scope::Sized Scope::derivative_of_defined(const Syntax& use, const std::vector<Sized>& arguments) {
  if (arguments.size() > 1) use.at.fail("a prime does not say which argument of " + use.text + " is meant");
  const GiNaC::symbol place;
  Sized result = defined({Node::name, use.text, use.at}, std::vector<Sized>(arguments.size(), {place}));
  result.value = arguments.empty() ? differentiated(use, result.value)
                                   : substituted(without_abbreviations(result.value).diff(place, use.primes),
                                                 {{place, arguments[0].value}});
  return result;
}

ex Scope::differentiated(const Syntax& use, ex e) const {
  GiNaC::exset unknowns;
  for (const std::string& name : vocabulary_.unknowns) unknowns.insert(symbol_named(name));
  if (use.primes > limits::derivative_order)
    throw LimitError(fmt::format("derivatives go up to order {}", limits::derivative_order));
  e = without_abbreviations(e);
  if (contains(e, [](const ex& part) { return is_derivative(part) && !is_integer(part.op(1)); }))
    use.at.fail("a derivative of a fractional derivative is not supported");
  for (int k = 0; k < use.primes; ++k)
    e = total_derivative(e, symbol_named(by(use)), unknowns, by(use) != vocabulary_.variable);
  return e;
}

Scope::Sized Scope::integrated(const Syntax& syntax, const Frame& frame) {
  if (syntax.operands.size() != 3) syntax.at.fail("an integrand is one expression");
  const GiNaC::symbol variable = now();
  const ex lower = without_abbreviations(evaluate(syntax.operands[1], frame).value);
  ex upper = without_abbreviations(evaluate(syntax.operands[2], frame).value);
  if (!dummies_.empty() && variable.get_name() == syntax.text &&
      upper.is_equal(symbol_named(vocabulary_.variable))) {
    upper = variable;
    remarks_.emplace_back("two integrals with the same limits and dummy are read as one repeated integral");
  }
  const GiNaC::symbol dummy(syntax.text);
  Frame inner = frame;
  inner.arguments[syntax.text] = {dummy};
  dummies_.push_back(dummy);
  Sized result = evaluate(syntax.operands[0], inner);
  dummies_.pop_back();
  std::vector<GiNaC::symbol> unknowns;
  for (const std::string& name : vocabulary_.unknowns) unknowns.push_back(symbol_named(name));
  try {
    const ex integrand = without_abbreviations(result.value);
    result.value = keeps_integrands_ && !integrand.has(variable)
                       ? api::integral(1, substituted(integrand, {{dummy, variable}}), unknowns, variable,
                                       dummy, lower, upper)
                       : as_integrals(integrand, unknowns, variable, dummy, lower, upper);
  } catch (const InputError& error) {
    syntax.at.fail(error.message(), error.hint());
  }
  return result;
}

ex Scope::at_start(const Syntax& use, const ex& e, const ex& point) {
  GiNaC::exmap values{{symbol_named(vocabulary_.variable), point}};
  for (const GiNaC::symbol& symbol : symbols_of({e})) {
    if (vocabulary_.unknowns.contains(symbol.get_name()))
      values[symbol] = unknown_at({Node::name, symbol.get_name(), use.at}, 0, point);
  }
  for (const auto& known : point_values_) values[known.first] = known.first;
  return substituted(e, values);
}

ex Scope::unknown_at(const Syntax& syntax, const ex& order, const ex& time) {
  const ex argument = without_abbreviations(time);
  const GiNaC::symbol& unknown = symbol_named(syntax.text);
  const GiNaC::symbol& variable = now();
  if (is_a<numeric>(order) && abs(ex_to<numeric>(order)) > limits::derivative_order) {
    throw LimitError(fmt::format("derivatives go up to order {}", limits::derivative_order));
  }
  if (argument.is_equal(variable)) return derivative(unknown, without_abbreviations(order));
  const ex outer = dummies_.size() > 1 ? dummies_.end()[-2] : symbol_named(vocabulary_.variable);
  if (!dummies_.empty() && argument.is_equal(outer) && is_integer(order))
    return applied(unknown, to_int(order), outer);
  if (!dummies_.empty() && (argument.has(outer) || argument.has(symbol_named(vocabulary_.variable))))
    syntax.at.fail("under an integral, an unknown is taken at the dummy or at the variable, and " +
                   plain(argument) + " is neither");
  const ex scale = argument.diff(variable);
  const bool of_unknowns =
      std::ranges::any_of(names_of(symbols_of({argument})),
                          [&](const std::string& name) { return vocabulary_.unknowns.contains(name); });
  if (syntax.kind != Node::caputo && scale.is_zero() && !of_unknowns) {
    ex value = applied(unknown, to_int(order), argument);
    point_values_.emplace(value, syntax.at);
    if (!start_values_) return value;
    if (start_values_->contains(value)) return start_values_->at(value);
    fail_at_other_point(value, syntax.at);
  }
  if (syntax.kind == Node::caputo || of_unknowns || scale.has(variable) ||
      !(argument - scale * variable).is_zero()) {
    syntax.at.fail(
        fmt::format(
            "{0} at {1} is not supported: as an argument, only a proportional delay such as {0}(q*{2}) is",
            syntax.text, plain(argument), vocabulary_.variable),
        fmt::format("only if a product is meant, write {}*({})", syntax.text, plain(argument)));
  }
  return applied(unknown, to_int(order), argument);
}

}  // namespace odeseries
