#include "odeseries/methods/polynomials.h"

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/base/error.h"
#include "odeseries/methods/preparation/growth.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/structure.h"

namespace odeseries {

GeneralPolynomials general_polynomials(const ex& nonlinearity, const GiNaC::exvector& unknowns, int order,
                                       std::size_t max_memory) {
  return general_polynomials({nonlinearity}, unknowns, order, max_memory, nullptr);
}

GeneralPolynomials general_polynomials(const GiNaC::exvector& nonlinearities, const GiNaC::exvector& unknowns,
                                       int order, std::size_t max_memory, Namer* namer) {
  GrowthWatch watch(order, max_memory);
  GeneralPolynomials result{std::vector<std::vector<GiNaC::symbol>>(unknowns.size()), {}};
  const std::vector<std::string> taken = names_of(symbols_of(nonlinearities));
  result.polynomials.resize(nonlinearities.size() * (order + 1));
  const Tape tape(nonlinearities, unknowns, order);
  try {
    Expansion expansion(tape, CoefficientArithmetic{{{}, namer}});
    for (int n = 0; n <= order; ++n) {
      std::vector<Coefficient> components;
      for (std::size_t i = 0; i < unknowns.size(); ++i) {
        const std::string name = name_of(unknowns[i]) + '_' + std::to_string(n);
        if (std::ranges::count(taken, name) > 0)
          throw InputError(name + " would name both a symbol and a component", "rename the symbol");
        result.components[i].push_back(named_symbol(name));
        components.push_back(to_coefficient(named_symbol(name)));
      }
      const std::vector<Coefficient> next = expansion.extend(components);
      std::size_t bytes = 0;
      for (std::size_t k = 0; k < next.size(); ++k)
        bytes += (result.polynomials[k * (order + 1) + n] = next[k]).bytes();
      watch.record(bytes);
    }
  } catch (const TermError& error) {
    throw InputError("the term " + plain(error.term()) + " " + error.what());
  }
  return result;
}

AdomianPolynomials as_expressions(const GeneralPolynomials& polynomials) {
  AdomianPolynomials result{polynomials.components, {}};
  for (const Coefficient& polynomial : polynomials.polynomials)
    result.polynomials.push_back(to_ex(polynomial));
  return result;
}

void require_nonlinearity(const ex& nonlinearity, const std::vector<GiNaC::symbol>& unknowns) {
  GiNaC::exvector parts(unknowns.begin(), unknowns.end());
  if (symbols_of(parts).size() < parts.size())
    throw InputError("an unknown is named twice", "name each once");
  parts.push_back(nonlinearity);
  require_printable(parts);
}

}  // namespace odeseries
