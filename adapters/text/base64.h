#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace buoyd {

[[nodiscard]] std::string to_base64(std::string_view bytes);
/// The padding may be left out.
[[nodiscard]] std::optional<std::string> from_base64(std::string_view text);

}  // namespace buoyd
