#include "odeseries/model/distribution.h"

namespace odeseries {
namespace {

GiNaC::exvector multiplied(const GiNaC::exvector& left, const GiNaC::exvector& right, CanonicalOrder& order) {
  GiNaC::exvector products;
  for (const ex& a : left) {
    for (const ex& b : right) products.push_back(a * b);
  }
  return order.terms(GiNaC::add(products));
}

}  // namespace

GiNaC::exvector distributed(const ex& e, const GiNaC::exset& varying, CanonicalOrder& order) {
  constexpr std::size_t most_terms = 200;
  GiNaC::exvector all;
  for (const ex& term : order.terms(e)) {
    const ProductForm& form = order.factors(term);
    GiNaC::exvector product{form.scale};
    for (const auto& [base, exponent] : form.powers) {
      const bool opens =
          is_a<GiNaC::add>(base) && exponent.info(GiNaC::info_flags::posint) && contains_any(base, varying);
      const GiNaC::exvector factor =
          opens ? distributed(base, varying, order) : GiNaC::exvector{GiNaC::pow(base, exponent)};
      for (int i = opens ? to_int(exponent) : 1; i > 0 && product.size() <= most_terms; --i)
        product = multiplied(product, factor, order);
    }
    if (product.size() > most_terms) product = {term};
    all.insert(all.end(), product.begin(), product.end());
  }
  return all;
}

}  // namespace odeseries
