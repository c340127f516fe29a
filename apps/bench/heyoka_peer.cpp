#include "heyoka_peer.h"

#include <fmt/format.h>

#include <cstdlib>
#include <fstream>
#include <iterator>

#include "process.h"

namespace odeseries::bench {
namespace {

constexpr const char* heyoka_script = R"(import time
import heyoka
import numpy
from heyoka import par as p, sin
start, end, tolerance = numpy.array([{1}], float), float({2}), {3}
x = heyoka.make_vars(*[f"x{{i}}" for i in range(len(start))])
system = list(zip(x, {4}))
parameters = numpy.array([{0}], float)
lanes = heyoka.recommended_simd_size()
one = heyoka.taylor_adaptive(system, start, tol=tolerance)
one.pars[:] = parameters[:len(one.pars)]
starts = numpy.outer(start, numpy.ones(lanes))
batch = heyoka.taylor_adaptive_batch(system, starts, tol=tolerance)
batch.pars[:] = numpy.outer(parameters[:len(one.pars)], 1 + numpy.arange(lanes)/1000)

def milliseconds(solver):
    began = time.perf_counter()
    solver.propagate_until(end)
    return 1000*(time.perf_counter() - began)

times = []
for run in range(5):
    one.time, one.state[:], batch.state[:] = 0.0, start, starts
    batch.set_time(0.0)
    times.append((milliseconds(one), milliseconds(batch)/lanes))
print(*map(min, zip(*times)), *one.state)
)";

}  // namespace

std::optional<HeyokaRun> run_heyoka(const std::string& rates, const std::vector<double>& parameters,
                                    const std::vector<double>& start, double end, double tolerance) {
  const char* chosen = std::getenv("HEYOKA_PYTHON");  // NOLINT(concurrency-mt-unsafe): there is one thread.
  const std::string python = chosen != nullptr ? chosen : "python3";
  static const bool is_installed = succeeds({python, "-c", "import heyoka"});
  if (!is_installed) return std::nullopt;
  std::ofstream("integrator") << fmt::format(fmt::runtime(heyoka_script), fmt::join(parameters, ", "),
                                             fmt::join(start, ", "), end, tolerance, rates);
  run_once({python, "integrator"}, "output");
  std::ifstream output("output");
  HeyokaRun run{};
  output >> run.milliseconds >> run.batch_milliseconds;
  run.state.assign(std::istream_iterator<double>(output), {});
  return run;
}

}  // namespace odeseries::bench
