#pragma once

namespace decitrack {

// Each of these acts on the calling thread. Those that can be refused return 0 or an errno value.

// Sleeps until a time of MonotonicMs(). An absolute time keeps lateness from adding up.
void SleepUntilMs(double timeMs);

// The highest-numbered core that the thread may use, or -1 where the system does not say.
int LastAllowedCore();

int PinToCore(int core);

// Asks for first-in, first-out real-time scheduling, at a priority from 1 to 99.
int TakeRealTimePriority(int priority);

// The name that top and ps show, of at most 15 bytes.
void NameThread(const char* name);

}  // namespace decitrack
