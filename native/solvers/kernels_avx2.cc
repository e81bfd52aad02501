#if defined(__x86_64__)

#include <immintrin.h>

#define DECITRACK_TARGET __attribute__((target("avx2")))
#include "solvers/scans.h"

namespace decitrack {
namespace {

struct Avx2 {
  using Vector = __m256d;
  static constexpr int32_t kWidth = 4;

  DECITRACK_TARGET static Vector Splat(double value) { return _mm256_set1_pd(value); }
  DECITRACK_TARGET static Vector Load(const double* from) { return _mm256_loadu_pd(from); }
  DECITRACK_TARGET static void Store(double* to, Vector a) { _mm256_storeu_pd(to, a); }
  DECITRACK_TARGET static Vector Min(Vector a, Vector b) { return _mm256_min_pd(a, b); }
  DECITRACK_TARGET static Vector Max(Vector a, Vector b) { return _mm256_max_pd(a, b); }
  DECITRACK_TARGET static Vector Abs(Vector a) { return _mm256_andnot_pd(Splat(-0.0), a); }
  DECITRACK_TARGET static uint32_t Equal(Vector a, Vector b) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_EQ_OQ));
  }
  DECITRACK_TARGET static uint32_t AtMost(Vector a, Vector b) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LE_OQ));
  }
  DECITRACK_TARGET static double Least(Vector a) {
    const __m128d half = _mm_min_pd(_mm256_castpd256_pd128(a), _mm256_extractf128_pd(a, 1));
    return _mm_cvtsd_f64(_mm_min_sd(half, _mm_unpackhi_pd(half, half)));
  }
};

}  // namespace

const Kernels kAvx2Kernels = Scans<Avx2>::Named("avx2");

}  // namespace decitrack

#endif
