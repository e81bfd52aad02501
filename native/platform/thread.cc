#include "platform/thread.h"

#include <pthread.h>
#include <sched.h>

#include <cerrno>
#include <chrono>
#include <cmath>
#include <ctime>
#include <thread>

#include "platform/clock.h"

namespace decitrack {

int TakeRealTimePriority(int priority) {
  sched_param parameters{};
  parameters.sched_priority = priority;
  return pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters);
}

#ifdef __linux__

void SleepUntilMs(double timeMs) {
  const double seconds = std::floor(timeMs / 1e3);
  timespec time{};
  time.tv_sec = static_cast<time_t>(seconds);
  time.tv_nsec = static_cast<long>((timeMs - seconds * 1e3) * 1e6);
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, nullptr) == EINTR) {
  }
}

int LastAllowedCore() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return -1;
  int core = CPU_SETSIZE - 1;
  while (core >= 0 && !CPU_ISSET(core, &cores)) --core;
  return core;
}

int PinToCore(int core) {
  if (core < 0 || core >= CPU_SETSIZE) return EINVAL;
  cpu_set_t cores;
  CPU_ZERO(&cores);
  CPU_SET(core, &cores);
  return sched_setaffinity(0, sizeof cores, &cores) == 0 ? 0 : errno;
}

void NameThread(const char* name) { pthread_setname_np(pthread_self(), name); }

#else

void SleepUntilMs(double timeMs) {
  std::this_thread::sleep_for(std::chrono::duration<double, std::milli>(timeMs - MonotonicMs()));
}

int LastAllowedCore() { return -1; }

int PinToCore(int /*core*/) { return ENOTSUP; }

void NameThread(const char* /*name*/) {}

#endif

}  // namespace decitrack
