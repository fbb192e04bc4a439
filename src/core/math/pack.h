// Four doubles worked on at once, and the loops that run over them.
//
// A loop body is written once and compiled twice: for the baseline processor, and for AVX2, which
// is chosen at run time. Neither fuses nor reorders an operation, so both give the same bits.
#pragma once

#include <cmath>
#include <cstdint>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

// GCC on Windows does not align the stack for AVX.
#if defined(__x86_64__) && !defined(_WIN32)
#define CETASTAT_HAS_AVX2
#endif

namespace cetastat {

constexpr int kLanes = 4;

// Copying is written out so that a Pack is never passed in a register, whose width would differ
// between the two compilations. Once inlined it costs nothing.
struct alignas(32) Pack {
  using Lanes = double __attribute__((vector_size(32)));
  using Bits = std::uint64_t __attribute__((vector_size(32)));

  // Clang lowers an alignment only through a typedef.
  typedef Lanes Loose __attribute__((aligned(8)));  // NOLINT(modernize-use-using)

  Pack(double x = 0) : lanes{x, x, x, x} {}
  explicit Pack(const Lanes& x) : lanes(x) {}
  Pack(const Pack& other) : lanes(other.lanes) {}  // NOLINT(modernize-use-equals-default)
  Pack& operator=(const Pack& other) = default;

  static Pack from_bits(const Bits& bits) { return Pack(reinterpret_cast<Lanes>(bits)); }

  // Four doubles at any address.
  static Pack load(const double* first) {
    return Pack(Lanes(*reinterpret_cast<const Loose*>(first)));
  }
  void store(double* first) const { *reinterpret_cast<Loose*>(first) = lanes; }

  // table[index[0]], ..., table[index[3]].
  static Pack gather(const double* table, const int* index) {
    return Pack(Lanes{table[index[0]], table[index[1]], table[index[2]], table[index[3]]});
  }

  double sum() const { return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]); }

  Lanes lanes;
};

inline Pack operator+(const Pack& a, const Pack& b) { return Pack(a.lanes + b.lanes); }
inline Pack operator-(const Pack& a, const Pack& b) { return Pack(a.lanes - b.lanes); }
inline Pack operator*(const Pack& a, const Pack& b) { return Pack(a.lanes * b.lanes); }
inline Pack operator/(const Pack& a, const Pack& b) { return Pack(a.lanes / b.lanes); }
inline Pack operator-(const Pack& a) { return Pack(-a.lanes); }
inline Pack& operator+=(Pack& a, const Pack& b) { return a = a + b; }
inline Pack& operator-=(Pack& a, const Pack& b) { return a = a - b; }

// a < b ? yes : no, lane by lane. A NaN gives `no`.
inline Pack if_less(const Pack& a, const Pack& b, const Pack& yes, const Pack& no) {
  return Pack(a.lanes < b.lanes ? yes.lanes : no.lanes);
}
inline double if_less(double a, double b, double yes, double no) { return a < b ? yes : no; }

inline Pack min(const Pack& a, const Pack& b) { return if_less(b, a, b, a); }
inline Pack max(const Pack& a, const Pack& b) { return if_less(a, b, b, a); }

inline Pack abs(const Pack& x) {
  return Pack::from_bits(reinterpret_cast<Pack::Bits>(x.lanes) & 0x7FFFFFFFFFFFFFFFULL);
}

inline Pack sqrt(const Pack& x) {
#ifdef __SSE2__  // std::sqrt sets errno, which keeps a compiler from vectorising it
  const __m128d low = _mm_sqrt_pd(__m128d{x.lanes[0], x.lanes[1]});
  const __m128d high = _mm_sqrt_pd(__m128d{x.lanes[2], x.lanes[3]});
  return Pack(Pack::Lanes{low[0], low[1], high[0], high[1]});
#else
  return Pack(Pack::Lanes{std::sqrt(x.lanes[0]), std::sqrt(x.lanes[1]), std::sqrt(x.lanes[2]),
                          std::sqrt(x.lanes[3])});
#endif
}

// exp() holds its argument within this of zero, so it never returns 0 or infinity.
constexpr double kLargestExponent = 500;

namespace detail {
constexpr double kLog2High = 0x1.62e42fee00000p-1;  // its products with small integers are exact
constexpr double kLog2Low = 0x1.a39ef35793c76p-33;
constexpr double kRounder = 0x1.8p52;  // adding it leaves the nearest integer in the low bits
}  // namespace detail

// exp(x) = 2^k exp(r) with |r| <= log(2) / 2, and exp(r) by its (6, 6) Pade approximant.
inline Pack exp(const Pack& unbounded) {
  const Pack x = max(min(unbounded, kLargestExponent), -kLargestExponent);
  const Pack shifted = x * 1.4426950408889634 + detail::kRounder;
  const Pack k = shifted - detail::kRounder;
  const Pack r = (x - k * detail::kLog2High) - k * detail::kLog2Low;
  const Pack r2 = r * r;
  const Pack even = (665280 + 75600 * r2) + (r2 * r2) * (840 + r2);
  const Pack odd = r * ((332640 + 10080 * r2) + 42 * (r2 * r2));
  const Pack power = Pack::from_bits((reinterpret_cast<Pack::Bits>(shifted.lanes) + 1023) << 52);
  return power * (even + odd) / (even - odd);
}

// For a positive, finite, normal x. With x = 2^k m and m within a factor of sqrt(2) of 1,
// log(m) = 2 atanh(s) for s = (m - 1) / (m + 1), by its series.
inline Pack log(const Pack& x) {
  constexpr std::uint64_t kOne = 0x3FF0000000000000ULL;
  constexpr std::uint64_t kRootHalf = 0x3FE6A09E667F3BCDULL;
  const auto bits = reinterpret_cast<Pack::Bits>(x.lanes);
  const Pack::Bits exponent = (bits + (kOne - kRootHalf)) >> 52;
  const Pack k = Pack::from_bits(exponent | 0x4330000000000000ULL) - (0x1p52 + 1023);
  const Pack m = Pack::from_bits(bits + kOne - (exponent << 52));
  const Pack s = (m - 1) / (m + 1);
  const Pack s2 = s * s;
  const Pack s4 = s2 * s2;
  const Pack s8 = s4 * s4;
  const Pack low = (2 + 2.0 / 3 * s2) + s4 * (2.0 / 5 + 2.0 / 7 * s2);
  const Pack high = (2.0 / 9 + 2.0 / 11 * s2) + s4 * (2.0 / 13 + 2.0 / 15 * s2) + 2.0 / 17 * s8;
  return k * 0.6931471805599453 + s * (low + s8 * high);
}

namespace detail {

// Whether the processor has AVX2, unless CETASTAT_PORTABLE is set when the package loads.
extern const bool kUseAvx2;

template <typename Work>
[[gnu::flatten, gnu::noinline]] auto run_portable(const Work& work) {
  return work();
}

#ifdef CETASTAT_HAS_AVX2
template <typename Work>
[[gnu::flatten, gnu::target("avx2")]] auto run_avx2(const Work& work) {
  return work();
}
#endif

}  // namespace detail

// Runs work(), and all that it calls inline, with the widest instructions at hand.
template <typename Work>
auto vectorised(const Work& work) {
#ifdef CETASTAT_HAS_AVX2
  if (detail::kUseAvx2) return detail::run_avx2(work);
#endif
  return detail::run_portable(work);
}

// body(0), body(4), ... up to n.
template <typename Body>
void for_packs(int n, const Body& body) {
  vectorised([n, &body] {
    for (int i = 0; i < n; i += kLanes) body(i);
  });
}

// The sum of every lane of body(0), body(4), ... up to n.
template <typename Body>
double sum_packs(int n, const Body& body) {
  return vectorised([n, &body] {
    Pack total;
    for (int i = 0; i < n; i += kLanes) total += body(i);
    return total.sum();
  });
}

}  // namespace cetastat
