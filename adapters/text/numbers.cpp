#include "text/numbers.h"

#include <array>
#include <charconv>

namespace buoyd {

void append_number(std::string& text, double value) {
  std::array<char, 32> digits{};
  text.append(digits.data(),
              std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::general, 7).ptr);
}

std::string format_number(double value) {
  std::string text;
  append_number(text, value);
  return text;
}

}  // namespace buoyd
