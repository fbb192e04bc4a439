#pragma once

#include <array>
#include <cstdint>

namespace cetastat {

// A xoshiro256++ generator (Blackman and Vigna 2021). A stream belongs to a task (a chain, a
// replicate, a scenario), never to a thread, so results do not depend on who runs the task.
class Stream {
 public:
  using Words = std::array<std::uint64_t, 4>;

  // Streams that differ in any argument are independent for every practical purpose.
  Stream(std::uint64_t seed, std::uint64_t task, std::uint64_t part = 0) {
    std::uint64_t counter = scramble(scramble(scramble(seed + kGolden) + task) + part);
    for (std::uint64_t& word : words_) word = scramble(counter += kGolden);
  }
  explicit Stream(const Words& words) : words_(words) {}

  const Words& words() const { return words_; }

  std::uint64_t bits() {
    auto& [a, b, c, d] = words_;
    const std::uint64_t result = rotate(a + d, 23) + a;
    const std::uint64_t shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotate(d, 45);
    return result;
  }

  // Uniform on (0, 1): never either end, so its log and its logit are finite.
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(bits() >> 12)) + 0.5) * 0x1p-52;
  }

  // Uniform on 0, ..., n - 1. The bias is below n / 2^52.
  int below(int n) { return static_cast<int>(uniform() * n); }

 private:
  static constexpr std::uint64_t kGolden = 0x9E3779B97F4A7C15ULL;

  static std::uint64_t rotate(std::uint64_t x, int by) { return (x << by) | (x >> (64 - by)); }

  // The output function of SplitMix64 (Steele, Lea and Flood 2014).
  static std::uint64_t scramble(std::uint64_t x) {
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL;
    return x ^ (x >> 31);
  }

  Words words_{};
};

}  // namespace cetastat
