#include "odeseries/kernel/residues.h"

#include "odeseries/kernel/flint.h"
#include "odeseries/kernel/runtime.h"

namespace cln {
/// a/b, for a positive b without a factor in common with a. CLN exports this but installs no header for it.
/// Its public quotient looks for a common factor, which for long numbers takes longer than all the rest of
/// this file.
const cl_RA I_I_to_RA(const cl_I& a, const cl_I& b);
}  // namespace cln

namespace odeseries {
namespace {

/// Products of two residues this small can be added in 128 bits, 2^13 at a time, without overflow.
constexpr unsigned prime_bits = 57;
__extension__ using Wide = unsigned __int128;

/// The field as FLINT numbers, which any thread may read.
struct Fraction {
  Integer above;
  Integer below;
};

struct Step {
  bool product;
  std::size_t left;
  std::size_t right;
  Fraction constant;
  std::vector<std::pair<Fraction, std::size_t>> summands;
};

/// Runs the recurrence modulo one prime. Returns [n * unknowns + i], each times its known denominator.
class Residues {
 public:
  explicit Residues(ulong prime) { nmod_init(&modulus_, prime); }

  std::vector<ulong> run(const std::vector<Step>& steps, const std::vector<std::size_t>& outputs,
                         const std::vector<std::size_t>& wanted, const std::vector<Fraction>& start,
                         const Integer& time_scale, std::size_t order) const {
    const std::size_t unknowns = start.size();
    std::vector<std::vector<ulong>> series(unknowns + steps.size(), std::vector<ulong>(order + 1));
    std::vector<std::vector<ulong>> weights(steps.size());
    for (std::size_t s = 0; s < steps.size(); ++s) {
      for (const auto& summand : steps[s].summands) weights[s].push_back(of(summand.first));
    }
    std::vector<ulong> denominators;
    for (std::size_t i = 0; i < unknowns; ++i) {
      series[i][0] = of(start[i]);
      denominators.push_back(of(start[i].below));
    }
    std::vector<ulong> inverses{0, 1};
    std::vector<ulong> result;
    for (std::size_t n = 0; n <= order; ++n) {
      if (n >= 2) inverses.push_back(times(modulus_.n - modulus_.n / n, inverses[modulus_.n % n]));
      for (std::size_t i = 0; i < unknowns; ++i) {
        if (n > 0) series[i][n] = times(series[outputs[i]][n - 1], inverses[n]);
        if (n > 0) denominators[i] = times(denominators[i], times(n, of(time_scale)));
      }
      for (const std::size_t i : wanted) result.push_back(times(series[i][n], denominators[i]));
      for (std::size_t s = 0; s < steps.size(); ++s) {
        const Step& step = steps[s];
        Wide total = step.product ? convolve(series[step.left].data(), series[step.right].data(), n)
                     : n == 0     ? of(step.constant)
                                  : 0;
        for (std::size_t j = 0; j < weights[s].size(); ++j)
          total += times(weights[s][j], series[step.summands[j].second][n]);
        series[unknowns + s][n] = static_cast<ulong>(total % modulus_.n);
      }
    }
    return result;
  }

 private:
  static Wide convolve(const ulong* a, const ulong* b, std::size_t n) {
    Wide total = 0;
    for (std::size_t k = 0; k <= n; ++k) total += Wide{a[k]} * b[n - k];
    return total;
  }
  ulong times(ulong a, ulong b) const { return nmod_mul(a, b, modulus_); }
  ulong of(const Integer& value) const { return fmpz_fdiv_ui(value.get(), modulus_.n); }
  ulong of(const Fraction& value) const { return nmod_div(of(value.above), of(value.below), modulus_); }

  nmod_t modulus_{};
};

/// The integer of least size with these residues, by Garner's method. radices[j] is the product of the
/// primes before j, and inverses[j] its inverse modulo prime j.
struct Reconstruction {
  std::vector<ulong> primes;
  std::vector<Integer> radices;
  std::vector<ulong> inverses;

  Reconstruction(std::size_t count, const Integer& avoided) : radices(1) {
    fmpz_one(radices[0].get());
    for (ulong prime = ulong{1} << prime_bits; primes.size() < count;) {
      prime = n_nextprime(prime, 1);
      if (fmpz_fdiv_ui(avoided.get(), prime) == 0) continue;
      primes.push_back(prime);
      inverses.push_back(n_invmod(fmpz_fdiv_ui(radices.back().get(), prime), prime));
      radices.emplace_back();
      fmpz_mul_ui(radices.back().get(), radices[primes.size() - 1].get(), prime);
    }
  }

  Integer operator()(const std::vector<std::vector<ulong>>& residues, std::size_t index,
                     std::size_t count) const {
    // A multiple of every prime, so that the value has its full size at once and is never moved.
    Integer value = radices[count];
    for (std::size_t j = 0; j < count; ++j) {
      const ulong gap = n_submod(residues[j][index], fmpz_fdiv_ui(value.get(), primes[j]), primes[j]);
      fmpz_addmul_ui(value.get(), radices[j].get(), static_cast<ulong>(Wide{gap} * inverses[j] % primes[j]));
    }
    fmpz_smod(value.get(), value.get(), radices[count].get());
    return value;
  }
};

}  // namespace

std::vector<std::vector<cln::cl_RA>> taylor_by_residues(const PolynomialFlow& flow,
                                                        const cln::cl_I& time_scale,
                                                        const std::vector<double>& bits, unsigned threads) {
  cln::cl_I all_denominators = 1;
  const auto fraction = [&](const cln::cl_RA& number) {
    all_denominators = cln::lcm(all_denominators, cln::denominator(number));
    return Fraction{Integer(cln::numerator(number)), Integer(cln::denominator(number))};
  };
  std::vector<Step> steps;
  for (const PolynomialFlow::Step& step : flow.steps) {
    steps.push_back({step.product, step.left, step.right, fraction(step.constant), {}});
    for (const auto& [weight, row] : step.summands) steps.back().summands.emplace_back(fraction(weight), row);
  }
  std::vector<Fraction> start;
  std::ranges::transform(flow.start, std::back_inserter(start), fraction);

  const auto primes_for = [&](std::size_t n) { return static_cast<std::size_t>(bits[n] / prime_bits) + 2; };
  const std::size_t last = bits.size() - 1;
  const Reconstruction reconstruct(primes_for(last), Integer(all_denominators));
  const Integer scale(time_scale);
  std::vector<std::vector<ulong>> residues(reconstruct.primes.size());
  parallel_for(residues.size(), threads, [&](std::size_t j) {
    residues[j] = Residues(reconstruct.primes[j]).run(steps, flow.outputs, flow.wanted, start, scale, last);
  });

  std::vector<Integer> denominators(last + 1, Integer(1));
  for (std::size_t n = 1; n <= last; ++n) {
    fmpz_mul_ui(denominators[n].get(), denominators[n - 1].get(), n);
    fmpz_mul(denominators[n].get(), denominators[n].get(), scale.get());
  }
  const std::size_t width = flow.wanted.size();
  std::vector<Fraction> found(residues[0].size());
  parallel_for(found.size(), threads, [&](std::size_t index) {
    auto& [above, below] = found[index];
    above = reconstruct(residues, index, primes_for(index / width));
    fmpz_mul(below.get(), denominators[index / width].get(), start[flow.wanted[index % width]].below.get());
    _fmpq_canonicalise(above.get(), below.get());
  });
  std::vector<std::vector<cln::cl_RA>> series(last + 1);
  for (std::size_t index = 0; index < found.size(); ++index)
    series[index / width].push_back(
        cln::I_I_to_RA(to_cln(found[index].above.get()), to_cln(found[index].below.get())));
  return series;
}

}  // namespace odeseries
