#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "data/batch.h"

namespace buoyd::buoys {

/// Sofar computes a sea on the buoy, and for some buoys again on shore from the raw motion (HDR), at other times.
enum class SpotterProcessing : std::uint8_t { embedded, hdr };

[[nodiscard]] SpotterProcessing spotter_processing(std::string_view name);

/// A spectrum as Sofar lists it. NaN marks a missing value.
struct SpotterBands {
  std::vector<double> frequency_hz{};
  std::vector<double> width_hz{};
  std::vector<double> density{};
  std::array<std::vector<double>, 4> moments{};  ///< a1, b1, a2, b2: anticlockwise from east, going towards.
};

/// What a Spotter gives for one time. The API spreads it over several arrays, and the dashboard's CSV has it in a row.
struct SpotterSample {
  Time time{};
  SpotterProcessing processing = SpotterProcessing::embedded;
  SpotterBands bands{};
  std::optional<double> height_m{};
  std::optional<double> peak_period_s{};
  std::optional<double> mean_period_s{};
  std::optional<double> peak_direction_deg{};
  std::optional<double> wind_m_s{};
  std::optional<double> wind_direction_deg{};
  std::optional<double> water_temp_c{};
  std::optional<double> pressure_hpa{};
  std::optional<double> latitude{};
  std::optional<double> longitude{};
};

struct SpotterFix {
  Time time{};
  Position position{};
};

/// Gathers samples in any order, and keeps one record for each sea.
class SpotterSamples {
 public:
  /// Throws an InputError with the bare cause, and then keeps nothing of the sample.
  void add(const SpotterSample& sample);

  /// Moves the records, the reports and the newest position into the batch.
  void move_into(Batch& batch);

  /// In time order, once `move_into` has been called.
  [[nodiscard]] const std::vector<SpotterFix>& fixes() const { return fixes_; }

 private:
  struct Accounts {
    std::vector<Record> spectra;
    std::vector<Record> bulk;
    std::vector<Sample> reports;
  };

  [[nodiscard]] Spectrum spectrum_from(const SpotterBands& bands);

  std::array<Accounts, 2> by_processing_;
  Grid grid_;
  std::size_t incomplete_ = 0;
  std::vector<SpotterFix> fixes_;
};

}  // namespace buoyd::buoys
