#pragma once

#include <vector>

#include "data/spectrum.h"
#include "text/lines.h"

namespace buoyd::models {

/// The most values in one spectrum over frequency and direction.
constexpr std::size_t max_spectrum_values = 200'000;

/// Reads exactly `count` numbers from the next lines into `numbers`. These formats have no end mark, so counting is
/// what shows that a file is cut.
void read_numbers(Lines& lines, std::size_t count, std::vector<double>& numbers);

/// A count from a header, which must lie between 1 and `most`.
[[nodiscard]] std::size_t checked_count(const Lines& lines, double count, std::size_t most, std::string_view what);

/// A band's mean direction and spread fix its first moment. The second is that of a wrapped normal distribution.
[[nodiscard]] Moments moments_from_spread(double from_deg, double spread_deg);

}  // namespace buoyd::models
