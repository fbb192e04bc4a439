#include "core/math/pack.h"

#include <cstdlib>

namespace cetastat::detail {

#ifdef CETASTAT_HAS_AVX2
const bool kUseAvx2 = []() noexcept {
  __builtin_cpu_init();
  return __builtin_cpu_supports("avx2") && std::getenv("CETASTAT_PORTABLE") == nullptr;
}();
#else
const bool kUseAvx2 = false;
#endif

}  // namespace cetastat::detail
