#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "data/partition.h"
#include "data/quantity.h"
#include "data/quantity_set.h"
#include "data/spectrum.h"

namespace buoyd {

/// QARTOD's flags.
enum class Flag : std::uint8_t { pass = 1, not_evaluated = 2, suspect = 3, fail = 4, missing = 9 };

[[nodiscard]] constexpr bool usable(Flag flag) {
  return flag != Flag::fail && flag != Flag::missing;
}

/// One sea as a feed or file gives it: a spectrum, partitions, bulk values, or several of these.
struct Record {
  Time time;
  Spectrum spectrum;
  Values given;  ///< Stated by the source; these win over anything computed from the spectrum.
  Flag provider_flag = Flag::not_evaluated;
  std::optional<double> depth_m;
  std::vector<Partition> partitions;
  bool given_are_estimates = false;  ///< They were computed from partitions, which an export then left behind.
  std::optional<double> tm01_s{};    ///< The mean period, kept only to estimate Te where there is no Tp.
  bool height_is_h13 = false;        ///< The given Hm0 is really H1/3, since the source has nothing better.

  /// Its spectrum has to be rebuilt from the partitions.
  [[nodiscard]] bool is_estimated() const { return spectrum.empty() && !partitions.empty(); }
  [[nodiscard]] bool has_estimates() const { return is_estimated() || (spectrum.empty() && given_are_estimates); }
};

/// Brings another account of the same sea into the record: a full spectrum beats partitions and bulk values, and
/// otherwise the newcomer wins where it has something.
void combine(Record& record, Record other);

/// The wave parameters among the values. What a device would make of the sea is always computed, so it is not one.
[[nodiscard]] QuantitySet given_quantities(const Values& given);
/// The values without the sea-state quantities that were computed, which are all but those in `given`.
[[nodiscard]] Values given_values(Values values, QuantitySet given);

/// What the quality tests need to know of a record, so that they can be run again without its spectrum.
struct QualityInputs {
  std::uint32_t fingerprint = 0;  ///< Equal for equal spectra; 0 where there is too little to compare.
  float low_frequency_share = 0;
  bool negative = false;
  Flag provider_flag = Flag::not_evaluated;
  float lowest_hz = 0;  ///< The centres of the first and last bands; 0 without a spectrum.
  float highest_hz = 0;

  [[nodiscard]] bool has_spectrum() const { return highest_hz > 0; }
  bool operator==(const QualityInputs&) const = default;
};

/// A record's parameters and quality.
struct SeaState {
  Time time;
  Values values;
  QualityInputs quality_inputs;
  Flag qc = Flag::not_evaluated;
  std::string qc_reason;
  QuantitySet suspect_values{};  ///< In doubt by themselves, whatever `qc` says of the record as a whole.
  QuantitySet estimated{};       ///< Not measured, but worked out from other values by an assumed ratio.

  [[nodiscard]] bool is_suspect(Quantity quantity) const {
    return qc == Flag::suspect || suspect_values.contains(quantity);
  }
  bool operator==(const SeaState&) const = default;
};

}  // namespace buoyd
