// Any bytes, read as a model, an XPPAUT file, a claim or a nonlinearity, must give a result or one of our
// two errors. A model that is accepted must also survive being printed and read again.
#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "odeseries/base/error.h"
#include "odeseries/model/canonical.h"
#include "odeseries/read/claims/claim.h"
#include "odeseries/read/nonlinearity.h"
#include "odeseries/read/option_text.h"
#include "odeseries/read/selection.h"

namespace {

using namespace odeseries;

template <class Read>
void attempt(Read read) {
  try {
    read();
  } catch (const InputError&) {
  } catch (const LimitError&) {
  }
}

void read_as_model(std::string_view bytes, const char* name) {
  const ModelFile file = parse_model_file(decode_source(bytes, name));
  const SelectedModel selected = select_model(file, {file.cases.empty() ? "" : file.cases.back().name});
  // An option's text, as which it is read again, holds no derivative by space.
  if (!selected.model.space().empty()) return;
  for (const Equation& equation : selected.model.equations()) {
    const std::string printed = plain(equation.right_side);
    if (plain(read_expressions(*selected.scope, printed, "printed").at(0)) == printed) continue;
    std::cerr << "this changes when it is read again: " << printed << '\n';
    std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const SelectedModel lotka_volterra = select_model(
      parse_model_file(decode_source("M' = a*M - b*M*N; N' = c*M*N - k*N; M(0) = m0; N(0) = n0", "model")),
      {});
  static const SelectedModel diffusion = select_model(
      parse_model_file(decode_source("function p, h; u_t = D*u_xx + p(u, x); u(x, 0) = h(x)", "model")), {});
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  attempt([&] { read_as_model(bytes, "fuzz.model"); });
  attempt([&] { read_as_model(bytes, "fuzz.ode"); });
  for (const SelectedModel* subject : {&lotka_volterra, &diffusion})
    attempt([&] { read_claim(decode_source(bytes, "fuzz.claim"), subject->model, *subject->scope); });
  attempt([&] { read_nonlinearity(bytes, {"x", "u"}); });
  return 0;
}
