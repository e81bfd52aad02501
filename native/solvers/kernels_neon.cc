#if defined(__aarch64__)

#include <arm_neon.h>

#define DECITRACK_TARGET
#include "solvers/scans.h"

namespace decitrack {
namespace {

struct Neon {
  using Vector = float64x2_t;
  static constexpr int32_t kWidth = 2;

  static Vector Splat(double value) { return vdupq_n_f64(value); }
  static Vector Load(const double* from) { return vld1q_f64(from); }
  static void Store(double* to, Vector a) { vst1q_f64(to, a); }
  static Vector Min(Vector a, Vector b) { return vminq_f64(a, b); }
  static Vector Max(Vector a, Vector b) { return vmaxq_f64(a, b); }
  static Vector Abs(Vector a) { return vabsq_f64(a); }
  static uint32_t Equal(Vector a, Vector b) { return Bits(vceqq_f64(a, b)); }
  static uint32_t AtMost(Vector a, Vector b) { return Bits(vcleq_f64(a, b)); }
  static double Least(Vector a) { return vminvq_f64(a); }

  static uint32_t Bits(uint64x2_t mask) {
    return static_cast<uint32_t>(vaddvq_u64(vandq_u64(mask, uint64x2_t{1, 2})));
  }
};

}  // namespace

const Kernels kNeonKernels = Scans<Neon>::Named("neon");

}  // namespace decitrack

#endif
