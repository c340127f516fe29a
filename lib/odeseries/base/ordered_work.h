#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace odeseries {

/// Has up to `threads` threads make the texts 0 to count - 1, a few ahead, while the calling thread takes
/// them in order. `make` appends to an empty text, and must not touch anything of GiNaC's or CLN's. Stops
/// when `take` returns false.
void make_texts_in_order(std::size_t count, unsigned threads,
                         const std::function<void(std::size_t, std::string&)>& make,
                         const std::function<bool(const std::string&)>& take);

}  // namespace odeseries
