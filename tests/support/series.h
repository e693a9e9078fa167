#pragma once

#include <functional>

#include "base/series.h"
#include "support/basics.h"

namespace buoyd::test {

/// `count` points from `start`, each with the value that the function gives for its time.
inline Series series_from(Time start, int count, const std::function<double(Time)>& value, Duration step = 1h) {
  Series series;
  for (int i = 0; i < count; ++i) series.push_back({start + i * step, value(start + i * step), step});
  return series;
}

inline Series hourly(const std::vector<double>& values) {
  Series series;
  for (const double value : values) series.push_back({at("2024-01-01") + 1h * series.size(), value});
  return series;
}

}  // namespace buoyd::test
