#pragma once

#include <deque>
#include <functional>

#include "odeseries/emit/documents/derivation/operator_notation.h"
#include "odeseries/emit/documents/document.h"
#include "odeseries/model/canonical.h"

namespace odeseries {

/// Formulas for coefficient k of an expression, for every k at once: the differential transform if the series
/// are in the time, and Adomian's polynomials if they are in a parameter. Each quotient, power and function
/// gets a sequence of its own, with the rule that Expansion follows. See Bervillier, "Status of the
/// differential transformation method", and Duan, "Convenient analytic recurrence algorithms for the Adomian
/// polynomials".
class Sequences {
 public:
  struct Setting {
    /// The symbol that the rules are written in.
    ex index;
    /// Whether the series are in the time since the start. Otherwise the time is a constant.
    bool in_time;
    /// A coefficient of an unknown or of a derivative of it, given its index, and that index plus any whole
    /// number.
    std::function<Formula(const Access&, const Formula& index, const std::function<Formula(int)>& shifted)>
        of_access;
  };

  Sequences(const Model& model, const OperatorNotation& notation, Setting setting);

  Formula coefficient(const ex& e, const ex& index);
  /// Gives `e` a sequence of this name.
  void name(const ex& e, const Formula& letter);
  /// U(k), or U_k where a coefficient is still a function.
  Formula member(const Formula& letter, const ex& index) const;
  /// With the rules' own index first, as in k - j + 1.
  Formula index_formula(const ex& index) const;

  struct Rules {
    Document::Equations equations;
    /// What each sequence that was not named by the caller stands for.
    std::vector<Text> meanings;
    /// What the reader must know of the signs that were used.
    Text conventions;
  };
  /// Of all sequences so far, and of those that their rules need. An unspecified function has none.
  Rules rules();

 private:
  /// constant * time^shift * the product of `above` / `below`.
  struct Product {
    ex constant = 1;
    int shift = 0;
    GiNaC::exvector above{};
    ex below = 1;
  };

  bool varies(const ex& e) const { return contains_any(e, varying_); }
  std::optional<Access> access_of(const ex& e) const;
  ex prepared(const ex& e);
  Product parted(const ex& term);
  std::pair<ex, ex> constant_and_rest(const ex& e);
  Formula of_prepared(const ex& e, const ex& index);
  Formula of_product(Product product, const ex& index);
  std::optional<Formula> of_known_function(const ex& e) const;
  Formula at(const ex& e, const ex& index);
  Formula summed(const ex& factor, std::size_t level, int first, const ex& last, const Formula& term) const;
  Formula shown(const ex& e) const;
  std::vector<Document::Line> rule_of(const ex& e);

  const Model& model_;
  const OperatorNotation& notation_;
  Setting setting_;
  /// The time since the start.
  ex time_ = named_symbol("~time");
  GiNaC::exset varying_;
  /// The indices of the outer and of the inner sum.
  std::array<ex, 2> dummies_;
  CanonicalOrder order_;
  std::map<ex, Formula, GiNaC::ex_is_less> letters_;
  std::deque<ex> without_rule_;
  GiNaC::exset named_by_caller_;
  /// Symbols for integrals from the start, with their integrands.
  GiNaC::exmap primitives_;
  std::optional<Formula> delta_;
  bool has_shift_ = false;
};

}  // namespace odeseries
