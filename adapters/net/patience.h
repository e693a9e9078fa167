#pragma once

#include <chrono>

#include "net/loop.h"

namespace buoyd {

/// Runs `work`. If that takes longer than `patience` in real time, `meanwhile` runs beside it. Both must start and
/// finish on the loop. This returns, or throws what one of them threw, only once neither is running.
Task<> run_with_patience(Loop& loop, Task<> work, std::chrono::milliseconds patience, Task<> meanwhile);

}  // namespace buoyd
