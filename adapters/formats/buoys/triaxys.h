#pragma once

#include <string>
#include <string_view>

#include "data/batch.h"

namespace buoyd::buoys {

/// One spectrum of a TRIAXYS buoy, from a DIRSPEC or NONDIRSPEC file. `timezone` is for a date that states none.
/// A cut or damaged file throws InputError.
[[nodiscard]] Batch parse_triaxys(std::string_view text, const std::string& source, const std::string& timezone);

}  // namespace buoyd::buoys
