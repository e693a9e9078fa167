#include "quality/quality.h"

#include <fmt/format.h>

namespace buoyd {
namespace {

int seriousness(Flag flag) {
  return flag == Flag::fail ? 3 : flag == Flag::missing ? 2 : flag == Flag::suspect ? 1 : 0;
}

void raise(SeaState& state, Flag flag, const std::string& reason) {
  if (seriousness(flag) > seriousness(state.qc)) {
    state.qc = flag;
    state.qc_reason = reason;
  } else if (flag == state.qc) {
    state.qc_reason += "; " + reason;
  }
}

void check_range(SeaState& state, const QualityLimits& limits) {
  const auto hm0 = state.values[Quantity::hm0_m];
  if (state.quality_inputs.negative) return raise(state, Flag::fail, "negative values");
  if (state.values.count() == 0 || hm0 == 0.0) return raise(state, Flag::fail, "no energy in any band");
  if (!hm0) return;
  if (*hm0 > limits.max_hm0_m) raise(state, Flag::fail, fmt::format("Hm0 over max_hm0_m = {:g}", limits.max_hm0_m));
  if (*hm0 < limits.min_hm0_m) raise(state, Flag::suspect, fmt::format("Hm0 under min_hm0_m = {:g}", limits.min_hm0_m));
}

void check_flat_line(SeaState& state, Duration unchanged_for, const QualityLimits& limits) {
  if (unchanged_for >= limits.flat_fail) {
    raise(state, Flag::fail, "unchanged for flat_fail = " + format_duration(limits.flat_fail));
  } else if (unchanged_for >= limits.flat_suspect) {
    raise(state, Flag::suspect, "unchanged for flat_suspect = " + format_duration(limits.flat_suspect));
  }
}

/// Compares with every usable state of the last hour, or failing that with the last one within three hours.
bool changed_too_fast(const SeaState& state, std::span<const SeaState> earlier, double limit_m_per_h) {
  const auto hm0 = state.values[Quantity::hm0_m];
  Duration reach = 3h;
  for (auto other = earlier.rbegin(); hm0 && other != earlier.rend() && state.time - other->time <= reach; ++other) {
    const auto before = other->values[Quantity::hm0_m];
    if (!before || !usable(other->qc)) continue;
    if (std::abs(*hm0 - *before) > limit_m_per_h * std::max(1.0, in_hours(state.time - other->time))) return true;
    reach = 1h;
  }
  return false;
}

void check_provider(SeaState& state) {
  const Flag flag = state.quality_inputs.provider_flag;
  if (seriousness(flag) > 0) raise(state, flag, fmt::format("the provider's flag is {}", static_cast<int>(flag)));
}

}  // namespace

void check_quality(std::span<SeaState> states, const QualityLimits& limits) {
  Time unchanged_since;
  for (std::size_t i = 0; i < states.size(); ++i) {
    SeaState& state = states[i];
    const auto fingerprint = state.quality_inputs.fingerprint;
    if (i == 0 || fingerprint == 0 || fingerprint != states[i - 1].quality_inputs.fingerprint)
      unchanged_since = state.time;

    state.qc = Flag::pass;
    state.qc_reason.clear();
    check_range(state, limits);
    check_flat_line(state, state.time - unchanged_since, limits);
    if (changed_too_fast(state, states.first(i), limits.max_change_m_per_h)) {
      raise(state, Flag::suspect,
            fmt::format("Hm0 changed by over max_change_m_per_h = {:g}", limits.max_change_m_per_h));
    }
    if (state.quality_inputs.low_frequency_share > limits.max_low_frequency_share) {
      raise(state, Flag::suspect,
            fmt::format("energy below 0.035 Hz over max_low_frequency_share = {:g}", limits.max_low_frequency_share));
    }
    check_provider(state);
  }
}

}  // namespace buoyd
