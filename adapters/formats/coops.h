#pragma once

#include "base/errors.h"
#include "data/batch.h"

/// Water levels and tide predictions from NOAA's CO-OPS.
namespace buoyd::coops {

/// The gauge has nothing for the period, which CO-OPS reports as an error.
struct NoData : InputError {
  using InputError::InputError;
};

/// A `datagetter` reply in JSON, metres and UTC. An error comes with status 200, and is thrown as an InputError.
/// High and low waters are joined by a curve.
[[nodiscard]] Batch parse_levels(std::string_view text, const std::string& source);

}  // namespace buoyd::coops
