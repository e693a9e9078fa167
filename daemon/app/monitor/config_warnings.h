#pragma once

#include <string>
#include <vector>

#include "config/config.h"
#include "store/database.h"

namespace buoyd {

/// What a valid config asks for that will not work: rules, activities and sinks. With a `database`, which may be null,
/// it also finds quantities that a station has never sent.
[[nodiscard]] std::vector<std::string> config_warnings(const Config& config, store::Database* database);

}  // namespace buoyd
