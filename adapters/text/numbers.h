#pragma once

#include <string>

namespace buoyd {

/// Seven significant digits, as `%.7g` gives them.
void append_number(std::string& text, double value);
[[nodiscard]] std::string format_number(double value);

}  // namespace buoyd
