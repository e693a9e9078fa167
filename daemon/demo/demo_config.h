#pragma once

#include "config/config.h"

namespace buoyd::replay {

/// The made-up test site that the demo shows.
[[nodiscard]] Config simulated_site();

}  // namespace buoyd::replay
