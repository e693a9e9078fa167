#pragma once

#include "cli/command.h"
#include "formats/file_reading.h"

namespace buoyd {

/// Reads the files whole, and prints how they were understood. Returns the exit status.
[[nodiscard]] int print_dry_run(const ReadingPlan& plan, const Arguments& arguments);

}  // namespace buoyd
