#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "odeseries/model/expressions.h"
#include "odeseries/read/syntax/parser.h"
#include "odeseries/read/syntax/unspecified_names.h"

namespace odeseries {

struct Definition {
  std::vector<std::string> parameters;
  Syntax body;
};
using Definitions = std::map<std::string, Definition>;

/// Gives parsed expressions their values under one choice of case and settings.
class Scope {
 public:
  Scope(Vocabulary vocabulary, Definitions definitions);

  const Vocabulary& vocabulary() const { return vocabulary_; }
  bool was_used(const std::string& defined_name) const { return used_.contains(defined_name); }
  /// Lets later text mention a symbol that the model's own text does not.
  void admit(const GiNaC::symbol& symbol);

  /// The notes of the expressions that were evaluated.
  const std::vector<std::string>& remarks() const { return remarks_; }
  /// Until the start values are known, each y(0) in an expression stays an applied(). These are those, with
  /// their places.
  const std::map<ex, Position, GiNaC::ex_is_less>& point_values() const { return point_values_; }
  /// From here on y(0) is its value in `values`, and an unknown at any other point is refused.
  void fix_start_values(GiNaC::exmap values);

  /// For a quantity: from here on an unknown at any point stays an applied(), and an integrand stays whole,
  /// as
  /// its terms may diverge by themselves.
  void read_as_quantity();

  /// The fractional orders, as they were met.
  const GiNaC::exvector& orders() const { return orders_; }

  /// A copy in which each defined name stays an abbreviation(), unless it stands for a number or a symbol.
  Scope abbreviating() const;

  /// With `keep_rounding`, each decimal written in `syntax` itself becomes a rounded() number.
  /// Its `own_names` go before any of the model's.
  ex value(const Syntax& syntax, bool keep_rounding = false, const std::map<std::string, ex>& own_names = {});
  ex value_of_name(const std::string& name);
  /// Whether the name is defined, and its value holds no symbol.
  bool is_constant(const std::string& name) const;
  /// The constants that were used, by name, but for those that are worked out from others.
  std::vector<std::pair<std::string, ex>> given_values() const;
  /// The numbers that are written in the definitions, such as the values of parameters.
  GiNaC::exset defined_numbers() const;

 private:
  /// Abbreviations can describe a huge expression in few lines, so its size is counted as it is built.
  struct Sized {
    ex value;
    std::size_t nodes = 1;
    int depth = 0;
  };
  struct Frame {
    std::map<std::string, Sized> arguments;
    bool keep_rounding = false;
  };

  Sized evaluate(const Syntax& syntax, const Frame& frame);
  Sized combine(const Syntax& syntax, const std::vector<Sized>& operands, const Frame& frame);
  Sized named(const Syntax& syntax, const std::vector<Sized>& operands, const Frame& frame);
  Sized unspecified(const Syntax& use, PartialName partial, const std::vector<Sized>& arguments);
  Sized defined(const Syntax& use, const std::vector<Sized>& arguments);
  Sized derivative_of_defined(const Syntax& use, const std::vector<Sized>& arguments);
  ex unknown_at(const Syntax& syntax, const ex& order, const ex& time);
  /// The variable of a derivative.
  const std::string& by(const Syntax& use) const {
    return use.kind == Syntax::Kind::derivative && !use.text.empty() ? use.text : vocabulary_.variable;
  }
  ex differentiated(const Syntax& use, ex e) const;
  Sized integrated(const Syntax& syntax, const Frame& frame);
  /// Where a bare unknown is taken: at the innermost dummy, or else at the variable.
  const GiNaC::symbol& now() const {
    return dummies_.empty() ? symbol_named(vocabulary_.variable) : dummies_.back();
  }
  ex at_start(const Syntax& use, const ex& e, const ex& point);

  const GiNaC::symbol& symbol_named(const std::string& name) const;

  Vocabulary vocabulary_;
  std::map<std::string, GiNaC::symbol> admitted_;
  Definitions definitions_;
  std::map<std::string, Sized> values_;
  std::set<std::string> used_;
  std::set<std::string> in_progress_;
  std::vector<std::string> remarks_;
  std::vector<GiNaC::symbol> dummies_;
  GiNaC::exvector orders_;
  std::map<ex, Position, GiNaC::ex_is_less> point_values_;
  std::optional<GiNaC::exmap> start_values_;
  std::size_t node_limit_ = 0;
  std::size_t decimals_read_ = 0;
  int depth_ = 0;
  bool abbreviating_ = false;
  bool keeps_integrands_ = false;
};

/// Refuses an unknown at a fixed point that is not the start.
[[noreturn]] void fail_at_other_point(const ex& value, const Position& at);

/// The exact value of a literal such as 12, .5 or 1.5e-7.
numeric literal_value(const Syntax& literal);

}  // namespace odeseries
