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
  bool given_are_estimates = false;  ///< The given Te and J are estimates, from a file that buoyd exported.
  std::optional<double> tm01_s{};    ///< The mean period, kept only to estimate Te where there is no Tp.
  bool height_is_h13 = false;        ///< The given Hm0 is really H1/3, since the source has nothing better.

  /// Its spectrum has to be rebuilt from the partitions.
  [[nodiscard]] bool is_estimated() const { return spectrum.empty() && !partitions.empty(); }
  /// Also where an export has left the partitions behind. Only they give an estimate of eps0.
  [[nodiscard]] bool is_from_partitions() const {
    return is_estimated() || (spectrum.empty() && given_are_estimates && given[Quantity::eps0]);
  }
};

/// Brings another account of the same sea into the record: a full spectrum beats partitions and bulk values, and
/// otherwise the newcomer wins where it has something.
void combine(Record& record, Record other);

/// Lays a newer record's bulk values over those of the record. H1/3 never replaces Hm0.
void add_bulk_values(Record& record, const Record& newer);

/// Gives a record what its source stated, from the values and marks that were derived from it.
void restore_given(Record& record, const Values& values, QuantitySet given, QuantitySet estimated);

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
  QuantitySet estimated{};       ///< Te by a ratio, H1/3 in place of Hm0, and what is computed from either.

  [[nodiscard]] bool is_suspect(Quantity quantity) const {
    return qc == Flag::suspect || suspect_values.contains(quantity);
  }
  bool operator==(const SeaState&) const = default;
};

}  // namespace buoyd
