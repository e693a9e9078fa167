#pragma once

#include <cstdint>
#include <string>

#include "sources/feed.h"

namespace buoyd::coops {

/// A subordinate station has only high and low waters.
enum class Product : std::uint8_t { levels, predictions, high_and_low_waters };

[[nodiscard]] std::string_view api_name(Product product);

struct Gauge {
  std::string root_url;
  TideDatum datum;
};

/// The whole days that the period touches. Empty if the gauge has nothing for them. Throws FeedError.
Task<Batch> download(Poll& poll, const Gauge& gauge, Product product, Period period);

/// Brings what the station has stored to the gauge's datum, so that no step comes into its series. The shift is
/// measured, by asking for a stored day again. Throws FeedError if the datum has changed and it cannot be.
Task<> settle_datum(Poll& poll, const Gauge& gauge);

}  // namespace buoyd::coops
