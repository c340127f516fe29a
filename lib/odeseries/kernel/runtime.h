#pragma once

#include <cstddef>
#include <functional>

namespace odeseries {

/// Calls work(0) to work(count - 1) on up to `threads` threads. GiNaC and CLN count references without
/// locks, so `work` must not copy, make or drop anything of theirs.
void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work);

/// How many threads the arithmetic of this thread may use, for as long as it lives. Without one it is 1.
class ThreadAllowance {
 public:
  explicit ThreadAllowance(unsigned threads);
  ThreadAllowance(const ThreadAllowance&) = delete;
  ThreadAllowance& operator=(const ThreadAllowance&) = delete;
  ~ThreadAllowance();

  static unsigned threads();

 private:
  unsigned outer_;
};

/// Makes GMP, FLINT, CLN and operator new call `handler`, which must not return, where they would abort for
/// lack of memory. This changes the whole process, so it is for programs to call and not for libraries.
void on_out_of_memory(void (*handler)());

}  // namespace odeseries
