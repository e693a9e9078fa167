#pragma once

#include "app/common/record_table.h"
#include "cli/held_rows.h"

namespace buoyd {

/// Checks the quality of the sea states and prints them, in a fixed amount of memory. It leaves `states` empty.
void print_states(HeldRows& states, OutputFormat format);

}  // namespace buoyd
