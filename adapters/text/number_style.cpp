#include "text/number_style.h"

#include <algorithm>

namespace buoyd {
namespace {

std::optional<std::size_t> decimals_of(std::string_view number) {
  const auto mark = std::find_if(number.rbegin(), number.rend(), [](char c) { return c == '.' || c == ','; });
  return mark == number.rend() ? std::nullopt : std::optional{static_cast<std::size_t>(mark - number.rbegin())};
}

std::size_t length_without_sign(std::string_view number) {
  return number.size() - std::min(number.find_first_not_of("+-"), number.size());
}

}  // namespace

void NumberStyle::add(std::string_view number) {
  if (const auto decimals = decimals_of(number)) {
    fewest_decimals_ = std::min(fewest_decimals_.value_or(*decimals), *decimals);
  } else {
    most_digits_ = std::max(most_digits_, length_without_sign(number));
  }
}

bool NumberStyle::shows_complete(std::string_view number) const {
  if (const auto decimals = decimals_of(number)) return *decimals >= fewest_decimals_.value_or(1);
  return !fewest_decimals_ && most_digits_ > 0 && length_without_sign(number) >= std::max<std::size_t>(most_digits_, 2);
}

}  // namespace buoyd
