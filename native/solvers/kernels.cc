#include "solvers/kernels.h"

#define DECITRACK_TARGET
#include "solvers/scans.h"

namespace decitrack {

const Kernels kScalarKernels = Scans<OneLane>::Named("scalar");

std::vector<const Kernels*> AvailableKernels() {
  std::vector<const Kernels*> available;
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f")) available.push_back(&kAvx512Kernels);
  if (__builtin_cpu_supports("avx2")) available.push_back(&kAvx2Kernels);
#elif defined(__aarch64__)
  available.push_back(&kNeonKernels);  // Every 64-bit ARM processor has it.
#endif
  available.push_back(&kScalarKernels);
  return available;
}

}  // namespace decitrack
