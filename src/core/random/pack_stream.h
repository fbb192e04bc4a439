#pragma once

#include "core/math/pack.h"
#include "core/random/stream.h"

namespace cetastat {

// Four xoshiro256+ generators side by side, for uniforms a pack at a time. It is seeded from a
// Stream, so there is nothing of it to save.
class PackStream {
 public:
  void seed(Stream& stream) {
    for (Pack::Bits& word : words_) {
      for (int lane = 0; lane < kLanes; ++lane) word[lane] = stream.bits();
    }
  }

  // Uniform on (0, 1), never either end.
  Pack uniform() {
    auto& [a, b, c, d] = words_;
    const Pack one_to_two = Pack::from_bits(((a + d) >> 12) | 0x3FF0000000000000ULL);
    const Pack::Bits shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = (d << 45) | (d >> 19);
    return one_to_two - (1 - 0x1p-53);
  }

 private:
  alignas(32) Pack::Bits words_[4] = {};
};

}  // namespace cetastat
