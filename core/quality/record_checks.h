#pragma once

#include <span>
#include <string>

#include "data/quality_limits.h"
#include "data/record.h"

/// The tests that judge a record as a whole. The states must be in time order.
namespace buoyd {

/// A worse flag replaces the reason, and an equal one adds to it.
void raise_flag(SeaState& state, Flag flag, const std::string& reason);

/// No energy, a negative value, or a height out of range.
void check_energy(SeaState& state, const QualityLimits& limits);

/// The same spectrum, or the same three or more bulk values, again and again.
void check_repeated_records(std::span<SeaState> states, const QualityLimits& limits);

/// Noise at the lowest frequencies, and the provider's own flag.
void check_noise_and_provider(SeaState& state, const QualityLimits& limits);

/// A spectrum that has no bands where a wider one of the last `fall_memory` had its energy.
void check_cut_spectra(std::span<SeaState> states);

}  // namespace buoyd
