// Work in balls that is done again, with more bits and at last exactly, until its digits are certain.
#pragma once

#include <optional>

namespace odeseries {

/// One attempt at the work of with_rising_precision, for as long as it lives on this thread.
class Attempt {
 public:
  /// What ends an attempt early. It is no std::exception, so that no handler of a fault takes it.
  struct Failure {
    bool needs_exact_values;
  };
  /// The number of the exact attempt. Those before it have 1 to 16 times the bits of the first.
  static constexpr int exact = 5;

  explicit Attempt(int number);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;
  ~Attempt();

  /// What work that needs `digits` should carry now. None means exact arithmetic, as outside any attempt.
  static std::optional<long> bits(int digits);

 private:
  int outer_;
};

/// Ends an attempt in balls. Outside one it returns, and the caller makes do with the digits that it has.
void ask_for_more_digits();
/// Ends an attempt in balls, in favour of the exact one.
[[noreturn]] void ask_for_exact_values();

/// `work` must make its own balls, and leave nothing behind when it fails.
template <class Work>
auto with_rising_precision(Work work) {
  for (int number = 0;;) {
    const Attempt attempt(number);
    try {
      return work();
    } catch (const Attempt::Failure& failure) {
      number = failure.needs_exact_values ? Attempt::exact : number + 1;
    }
  }
}

}  // namespace odeseries
