#include "odeseries/emit/c/solver_recurrence.h"

#include <fmt/core.h>
#include <algorithm>
#include "odeseries/base/names.h"
#include "odeseries/emit/c/cancelling_sum.h"
#include "odeseries/emit/c/spread_convolutions.h"
#include "odeseries/emit/c/step_guards.h"
#include "odeseries/model/builtins.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

using Operation = Tape::Operation;

/// Row i of its tables is node i of the tape.
class RecurrenceWriter {
 public:
  explicit RecurrenceWriter(const Flow& flow)
      : flow_(flow), tape_(solver_tape(flow)), rows_(tape_.nodes().size()) {
    constants_.push_back(flow.start_point);
    for (const Flow::State& state : flow.states) constants_.push_back(state.start_value);
  }

  Fillings fillings() {
    Fillings words;
    for (std::size_t row = tape_.input_count(); row < tape_.nodes().size(); ++row) {
      words["VALUES"] += value_statement(row);
      words["ERRORS"] +=
          fmt::format("  e[{0}] = {1} + noise * ($P_abs$S(v[{0}]) + DBL_MIN);\n", row, passed_on_error(row));
      words["PARTS"] += fmt::format("    c[{}][n] = {};\n", row, coefficient(row));
    }
    for (std::size_t i = 0; i < flow_.states.size(); ++i) add_state(i, words);
    SpreadConvolutions spread;
    words["SPREAD_TERM"] = spread_term(spread, words["STATES_NEXT"]);
    std::vector<std::string> state_names;
    for (const Flow::State& state : flow_.states) state_names.push_back(plain(state.expression));
    std::vector<std::size_t> unknown_rows = flow_.unknown_states;
    for (std::size_t& row : unknown_rows) ++row;
    words.insert({{"VALUES", ""},
                  {"PARTS", ""},
                  {"ERRORS", ""},
                  {"GUARDS", guards()},
                  {"UNROLLED", unrolled("$P_term$S(c, k, unit, {}); $P_REREAD")},
                  {"SPREAD_UNROLLED", unrolled("$P_spread_term(c, k, unit, {}, low, high)")},
                  {"SPREAD_SUMS", std::to_string(spread.vector_count())},
                  {"ORDER_FACTOR", is_small() ? "1.45" : "1.0"},
                  {"ROWS", std::to_string(rows_)},
                  {"CONSTANTS", std::to_string(constants_.size())},
                  {"UNKNOWNS", std::to_string(unknown_rows.size())},
                  {"UNKNOWN_ROWS", joined(unknown_rows, ", ")},
                  {"STATES", std::to_string(state_names.size())},
                  {"STATE_NAMES", joined(state_names, ", ")},
                  {"ONLY_BLOWS_UP", tape_.nonzero_nodes().empty() ? "1" : "0"}});
    return words;
  }

  /// Complete only after fillings().
  const GiNaC::exvector& constants() const { return constants_; }

 private:
  std::string constant(const ex& value) {
    const auto [place, fresh] = constant_indices_.try_emplace(value, constants_.size());
    if (fresh) constants_.push_back(value);
    return fmt::format("k[{}]", place->second);
  }

  /// The weighted sum of a linear node's rows, the latest to be computed last. `row_text` has a {} for the
  /// row.
  std::string weighted_sum(const Tape::Node& node, const std::string& row_text, const std::string& factor) {
    std::vector<Tape::Summand> summands = node.summands;
    std::ranges::sort(summands, {}, &Tape::Summand::node);
    std::string text;
    for (const auto& [weight, row] : summands) {
      const bool unit = weight.is_equal(1) || weight.is_equal(-1);
      text += weight.is_equal(-1) ? " - " : " + ";
      text += unit             ? (factor.empty() ? "" : factor + " * ")
              : factor.empty() ? constant(weight) + " * "
                               : fmt::format("({} * {}) * ", constant(weight), factor);
      text += fmt::format(fmt::runtime(row_text), row);
    }
    return text.empty() ? "$P_all$S(0.0)" : text.starts_with(" + ") ? text.substr(3) : '-' + text.substr(3);
  }

  /// The powers of a distance that gravity has take a square root, which is several times quicker than pow().
  std::string real_power(const std::string& base, const ex& exponent) {
    for (const auto& [halves, pattern] : {std::pair(1, "sqrt({0})"),
                                          {-1, "1.0 / sqrt({0})"},
                                          {3, "{0} * sqrt({0})"},
                                          {-3, "1.0 / ({0} * sqrt({0}))"}}) {
      if (exponent.is_equal(numeric(halves, 2))) return fmt::format(fmt::runtime(pattern), base);
    }
    return fmt::format("pow({}, {}$LANE)", base, constant(exponent));
  }

  std::string value_statement(std::size_t row) {
    const Tape::Node& node = tape_.nodes()[row];
    const auto by_lane = [&](const std::string& call) {
      return fmt::format("  for (lane = 0; lane < $P_width$S; ++lane) v[{}]$LANE = {};\n", row, call);
    };
    switch (node.operation) {
      case Operation::product: return fmt::format("  v[{}] = v[{}] * v[{}];\n", row, node.left, node.right);
      case Operation::quotient: return fmt::format("  v[{}] = v[{}] / v[{}];\n", row, node.left, node.right);
      case Operation::function:
        if (const Tape::Node& argument = tape_.nodes()[node.left];
            calls(node.constant, Builtin::Family::logarithm) && argument.operation == Operation::linear &&
            argument.constant.is_equal(1))
          return fmt::format("  v[{}] = {};\n", row, weighted_sum(argument, "v[{}]", "")) +
                 by_lane(fmt::format("log1p(v[{}]$LANE)", row));
        return by_lane(fmt::format("{}(v[{}]$LANE)", builtin_of(node.constant)->c, node.left));
      case Operation::power: return by_lane(real_power(fmt::format("v[{}]$LANE", node.left), node.constant));
      case Operation::unspecified:
        return fmt::format("  v[{}] = {};\n", row, near_or_far(node, "v[{}]", "v[{}]"));
      default: break;
    }
    if (const std::optional<CancellingSum> exact = without_cancellation(tape_, node)) {
      std::string text = fmt::format("  v[{}] = {};\n", row, weighted_sum(exact->rest, "v[{}]", ""));
      for (const auto& [weight, call] : exact->differences)
        text += by_lane(fmt::format("v[{}]$LANE + {}$LANE * {}", row, constant(weight), call));
      return text;
    }
    const std::string sum = weighted_sum(node, "v[{}]", "");
    return fmt::format("  v[{}] = {}{};\n", row, sum,
                       node.constant.is_zero() ? "" : " + " + constant(node.constant));
  }

  /// The recurrences of Expansion, in C.
  std::string coefficient(std::size_t row) {
    const Tape::Node& node = tape_.nodes()[row];
    const std::size_t u = node.left;
    const std::size_t v = node.right;
    switch (node.operation) {
      case Operation::product:
        if (u == v) return fmt::format("$P_square$S(c[{}], n)", u);
        return fmt::format("$P_inner$S(c[{0}], c[{1}], n) + c[{0}][n] * c[{1}][0] + c[{0}][0] * c[{1}][n]", u,
                           v);
      case Operation::quotient:
        return fmt::format(
            "(c[{0}][n] - ($P_inner$S(c[{1}], c[{2}], n) + c[{1}][n] * c[{2}][0])) * (1.0 / c[{1}][0])", u, v,
            row);
      case Operation::power:
        return fmt::format("$P_weighted$S(c[{0}], c[{1}], n, {2} + 1.0, n) * (1.0 / n * (1.0 / c[{0}][0]))",
                           u, row, constant(node.constant));
      case Operation::function:
        return fmt::format("$P_weighted$S(c[{}], c[{}], n, $P_all$S(1.0), 0.0) * (1.0 / n)", u, v);
      case Operation::unspecified: return near_or_far(node, "c[{}][0]", "c[{}][n]");
      default: return weighted_sum(node, "c[{}][n]", "");
    }
  }

  /// The same, with the convolutions spread across vectors.
  std::string spread_coefficient(std::size_t row, SpreadConvolutions& spread) {
    const Tape::Node& node = tape_.nodes()[row];
    const std::size_t u = node.left;
    const std::size_t v = node.right;
    switch (node.operation) {
      case Operation::product:
        return fmt::format(fmt::runtime(u == v ? "{2} + (2.0 * c[{0}][0]) * c[{0}][n]"
                                               : "{2} + c[{0}][n] * c[{1}][0] + c[{0}][0] * c[{1}][n]"),
                           u, v, spread.inner(u, v));
      case Operation::quotient:
        return fmt::format("(c[{0}][n] - {3} - c[{1}][n] * c[{2}][0]) * (1.0 / c[{1}][0])", u, v, row,
                           spread.inner(v, row));
      case Operation::power: {
        const std::string weighted = spread.moment(u, row);
        return fmt::format(
            "(({2} + 1.0) * (1.0 / n) * {3} - {4} + ({2} * c[{1}][0]) * c[{0}][n]) * (1.0 / c[{0}][0])", u,
            row, constant(node.constant), weighted, spread.inner(u, row));
      }
      case Operation::function:
        return fmt::format("{2} * (1.0 / n) + c[{0}][n] * c[{1}][0]", u, v, spread.moment(u, v));
      default: return coefficient(row);
    }
  }

  /// One order of the parts, and then `states`.
  std::string spread_term(SpreadConvolutions& spread, const std::string& states) {
    std::string parts;
    for (std::size_t row = tape_.input_count(); row < tape_.nodes().size(); ++row)
      parts += fmt::format("    c[{}][n] = {};\n", row, spread_coefficient(row, spread));
    parts += spread.updates() + "  }\n" + states;
    const std::vector<StepGuard> guards = step_guards(tape_);
    std::string first;
    for (std::size_t row = tape_.input_count(); row < tape_.nodes().size(); ++row) {
      if (spread.has_factor(row) || std::ranges::count(guards, row, &StepGuard::node) > 0) continue;
      const std::string stored = fmt::format("c[{}][n]", row);
      for (std::size_t place = 0; (place = parts.find(stored, place)) != std::string::npos;)
        parts.replace(place, stored.size(), fmt::format("now[{}]", row));
      first += fmt::format("    now[{0}] = c[{0}][0];\n", row);
    }
    return "  if (n == 0) {\n" + first + "  } else {\n" + spread.sums() + parts;
  }

  /// The two patterns have a {} for a row: that of the argument's value, and that of what is chosen.
  static std::string near_or_far(const Tape::Node& remainder, const char* argument, const char* chosen) {
    const auto of = [&](const char* pattern, std::size_t k) {
      return fmt::format(fmt::runtime(pattern), remainder.arguments[k].node);
    };
    return fmt::format("$P_pick$S(($MASK)($P_abs$S({}) < {:#}), {}, {})", of(argument, 0),
                       near_reach(remainder), of(chosen, 1), of(chosen, 2));
  }

  /// What the errors e of a node's operands make of its own, to first order.
  std::string passed_on_error(std::size_t row) {
    const Tape::Node& node = tape_.nodes()[row];
    const std::size_t u = node.left;
    const std::size_t v = node.right;
    switch (node.operation) {
      case Operation::product:
        return fmt::format("e[{0}] * $P_abs$S(v[{1}]) + $P_abs$S(v[{0}]) * e[{1}]", u, v);
      case Operation::quotient:
        return fmt::format("(e[{0}] + $P_abs$S(v[{2}]) * e[{1}]) / $P_abs$S(v[{1}])", u, v, row);
      case Operation::power:
        return fmt::format("e[{0}] * $P_abs$S({2} * v[{1}] / v[{0}])", u, row, constant(node.constant));
      case Operation::function: return fmt::format("e[{}] * $P_abs$S(v[{}])", u, v);
      case Operation::unspecified: return near_or_far(node, "v[{}]", "e[{}]");
      default: break;
    }
    std::vector<std::string> parts;
    for (const auto& [weight, summand] : node.summands) {
      const bool unit = weight.is_equal(1) || weight.is_equal(-1);
      parts.push_back(fmt::format("{}e[{}]", unit ? "" : "$P_abs$S(" + constant(weight) + ") * ", summand));
    }
    return parts.empty() ? "0.0" : joined(parts, " + ");
  }

  void add_state(std::size_t i, Fillings& words) {
    const std::size_t rate = tape_.outputs()[i];
    const Tape::Node& node = tape_.nodes()[rate];
    const ex& strength = flow_.states[i].singular_strength;
    if (!strength.is_zero()) return add_singular_state(i, rate, constant(strength), words);
    words["RATES"] += fmt::format("  rate[{}] = v[{}];\n", i, rate);
    words["RATE_ERRORS"] += fmt::format("  error[{}] = e[{}];\n", i, rate);
    // Folding 1/(n + 1) into the weights takes a multiplication off the chain that each order waits on.
    words["STATES_NEXT"] += node.operation == Operation::linear
                                ? fmt::format("  c[{}][n + 1] = n == 0 ? unit * c[{}][0] : {};\n", i + 1,
                                              rate, weighted_sum(node, "c[{}][n]", "f"))
                                : fmt::format("  c[{}][n + 1] = f * c[{}][n];\n", i + 1, rate);
  }

  /// x' = rate - k x/(t - t0). The quotient gets a row of its own; at t0 itself it raises the divisor n + 1
  /// by k.
  void add_singular_state(std::size_t i, std::size_t rate, const std::string& k, Fillings& words) {
    words["RATES"] += fmt::format("  rate[{}] = v[{}] - {} * v[{}] / (v[0] - k[0]);\n", i, rate, k, i + 1);
    words["RATE_ERRORS"] +=
        fmt::format("  error[{}] = e[{}] + $P_abs$S({} * v[{}] / (v[0] - k[0]));\n", i, rate, k, i + 1);
    words["STATES_NEXT"] += fmt::format(
        "  c[{2}][n + 1] = (c[{0}][n] - (n > 0 ? unit * c[{2}][n] : $P_all$S(0.0))) / (c[0][0] - k[0]);\n"
        "  c[{0}][n + 1] = $P_pick$S(($MASK)(c[0][0] == k[0]), unit * c[{1}][n] / ({3} + (n + 1.0)), f * "
        "(c[{1}][n] - {3} * c[{2}][n + 1]));\n",
        i + 1, rate, rows_++, k);
  }

  std::string guards() {
    std::string text;
    for (const StepGuard& guard : step_guards(tape_)) {
      const std::string size = fmt::format("$P_abs$S(c[{}][0])", guard.node);
      std::string room = fmt::format("{:#} * {} + {:#}", guard.share, size, guard.room);
      if (guard.kind == StepGuard::Kind::turning)
        room = fmt::format("8.0 * {} / $P_abs$S({})", size, constant(guard.exponent));
      if (guard.kind == StepGuard::Kind::pole)
        room = fmt::format("{:#} / (1.0 + $P_abs$S(c[{}][0]))", guard.share, guard.value);
      if (guard.kind == StepGuard::Kind::remainder)
        room = fmt::format("$P_pick$S(($MASK)({1} < {2:#}), $P_all$S({2:#}), {0:#} * {1})", guard.share, size,
                           guard.room);
      text += fmt::format("  r = $P_limit_{}$S(c[{}], order, r, {});\n",
                          guard.kind == StepGuard::Kind::turning ? "turning" : "movement", guard.node, room);
    }
    return text;
  }

  /// With a constant n the compiler turns each order into straight code. That pays only while it stays small.
  bool is_small() const {
    constexpr long most_convolutions = 8;
    const auto convolutions = std::ranges::count_if(
        tape_.nodes(), [](const Tape::Node& node) { return node.operation > Operation::linear; });
    return convolutions <= most_convolutions && tape_.nodes().size() <= 5 * most_convolutions;
  }

  /// `call` has a {} for the order.
  std::string unrolled(const char* call) const {
    constexpr int orders = 32;
    if (!is_small()) return "";
    std::string text;
    for (int n = 0; n < orders; ++n)
      text += fmt::format("  {};\n  if (order == {}) return;\n", fmt::format(fmt::runtime(call), n), n + 1);
    return text + fmt::format("  n = {};\n", orders);
  }

  const Flow& flow_;
  Tape tape_;
  std::size_t rows_;
  GiNaC::exvector constants_;
  std::map<ex, std::size_t, GiNaC::ex_is_less> constant_indices_;
};

}  // namespace

SolverRecurrence solver_recurrence(const Flow& flow) {
  RecurrenceWriter writer(flow);
  Fillings fillings = writer.fillings();
  return {std::move(fillings), writer.constants()};
}

}  // namespace odeseries
