#include "data/device.h"

#include <algorithm>

namespace buoyd {
namespace {

std::optional<std::size_t> cell_along(const std::vector<double>& centres, double value) {
  value += 1e-6;  // An edge belongs to the cell above, however it was rounded.
  const std::size_t last = centres.size() - 1;
  if (value < centres[0] - (centres[1] - centres[0]) / 2) return std::nullopt;
  for (std::size_t i = 0; i < last; ++i) {
    if (value < (centres[i] + centres[i + 1]) / 2) return i;
  }
  return value < centres[last] + (centres[last] - centres[last - 1]) / 2 ? std::optional{last} : std::nullopt;
}

}  // namespace

std::optional<double> PowerMatrix::output_kw(double height_m, double wave_period_s) const {
  const auto row = cell_along(hm0_m, height_m);
  const auto column = cell_along(period_s, wave_period_s);
  return row && column ? std::optional{kw[*row * period_s.size() + *column]} : std::nullopt;
}

double PowerMatrix::largest_kw() const {
  return std::ranges::max(kw);
}

}  // namespace buoyd
