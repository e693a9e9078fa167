#include "text/numbers.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace buoyd {

namespace {

/// Several times faster than the general routine, for the sizes that wave parameters have.
void append_ordinary(std::string& text, double value) {
  constexpr std::array<double, 10> scales{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  std::size_t decimals = scales.size() - 1;
  while (value * scales[decimals] >= 1e7) --decimals;
  auto digits = static_cast<std::uint32_t>(std::lrint(value * scales[decimals]));
  for (; decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;

  std::array<char, 16> written{};
  char* first = written.end();
  for (std::size_t place = 0; digits > 0 || place <= decimals; ++place, digits /= 10) {
    if (place == decimals && decimals > 0) *--first = '.';
    *--first = static_cast<char>('0' + digits % 10);
  }
  text.append(first, static_cast<std::size_t>(written.end() - first));
}

}  // namespace

void append_number(std::string& text, double value) {
  if (value >= 1e-3 && value < 1e6) return append_ordinary(text, value);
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
