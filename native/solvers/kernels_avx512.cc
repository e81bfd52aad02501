#if defined(__x86_64__)

#if !defined(__clang__)
// GCC 12 warns of the values that its own intrinsics leave undefined on purpose.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif

#include <immintrin.h>

#define DECITRACK_TARGET __attribute__((target("avx512f")))
#include "solvers/scans.h"

namespace decitrack {
namespace {

struct Avx512 {
  using Vector = __m512d;
  static constexpr int32_t kWidth = 8;

  DECITRACK_TARGET static Vector Splat(double value) { return _mm512_set1_pd(value); }
  DECITRACK_TARGET static Vector Load(const double* from) { return _mm512_loadu_pd(from); }
  DECITRACK_TARGET static void Store(double* to, Vector a) { _mm512_storeu_pd(to, a); }
  DECITRACK_TARGET static Vector Min(Vector a, Vector b) { return _mm512_min_pd(a, b); }
  DECITRACK_TARGET static Vector Max(Vector a, Vector b) { return _mm512_max_pd(a, b); }
  DECITRACK_TARGET static Vector Abs(Vector a) { return _mm512_abs_pd(a); }
  DECITRACK_TARGET static uint32_t Equal(Vector a, Vector b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ);
  }
  DECITRACK_TARGET static uint32_t AtMost(Vector a, Vector b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
  }
  DECITRACK_TARGET static double Least(Vector a) { return _mm512_reduce_min_pd(a); }
};

}  // namespace

const Kernels kAvx512Kernels = Scans<Avx512>::Named("avx512");

}  // namespace decitrack

#endif
