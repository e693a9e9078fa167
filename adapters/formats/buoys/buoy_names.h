#pragma once

#include <set>
#include <string>
#include <string_view>

#include "formats/common/format.h"

namespace buoyd::buoys {

/// The buoys that a file says it is of, in lower case: a Spotter's id, or what stands before the brace in the name of
/// a Datawell file. `start` is the file's first text.
[[nodiscard]] std::set<std::string> buoys_named_by(const Input& input, std::string_view start);

}  // namespace buoyd::buoys
