#include "odeseries/kernel/rising_precision.h"

#include <utility>

#include "odeseries/base/error.h"
#include "odeseries/kernel/ball.h"

namespace odeseries {
namespace {

thread_local int current_attempt = Attempt::exact;

}  // namespace

Attempt::Attempt(int number) : outer_(std::exchange(current_attempt, number)) {}

Attempt::~Attempt() { current_attempt = outer_; }

std::optional<long> Attempt::bits(int digits) {
  // Arb works in whole words, and one more absorbs what most recursions lose.
  constexpr long word = 64;
  if (current_attempt == exact) return std::nullopt;
  return ((bits_for(digits) + word - 1) / word + 1) * word * (1L << static_cast<unsigned>(current_attempt));
}

void ask_for_more_digits() {
  if (current_attempt != Attempt::exact) throw Attempt::Failure{false};
}

void ask_for_exact_values() {
  if (current_attempt == Attempt::exact) throw api::InternalError("only an exact value is taken apart");
  throw Attempt::Failure{true};
}

}  // namespace odeseries
