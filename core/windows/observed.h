#pragma once

#include "rules/observations.h"
#include "windows/spells.h"

namespace buoyd {

/// Whether the limits held for the time that one record stands for.
struct Slot {
  Time time;
  Duration spacing;
  Truth workable;
};

/// Yes only on trusted readings, but no on any that break a limit.
[[nodiscard]] Truth workable(const Condition& limits, const Reader& read);

/// One for each record of the first limit's quantity in the period.
[[nodiscard]] std::vector<Slot> observed_slots(const Condition& limits, const Observations& observations,
                                               Period period);

/// Runs of workable slots, each ending one spacing after its last. Up to `bridged` of missing or unknown time between
/// two workable slots counts as workable.
[[nodiscard]] std::vector<Spell> observed_spells(const std::vector<Slot>& slots, Duration bridged);

/// The starts from which the whole job could have been done.
[[nodiscard]] StartRuns observed_starts(const Activity& activity, const std::vector<std::vector<Slot>>& slots_by_step,
                                        Duration bridged);

/// No if any record in the spell broke a limit, and unknown if under 85% of it was seen.
[[nodiscard]] Truth held_throughout(const std::vector<Slot>& slots, const Spell& spell);

/// A chance that was announced.
struct AnnouncedChance {
  Spell spell;
  double chance;
};

struct ReliabilityBin {
  double from;
  double to;
  std::size_t windows = 0;
  double chances = 0;  ///< Summed.
  std::size_t held = 0;
};

struct ChanceScore {
  std::size_t windows = 0;  ///< Those that the buoy has verified.
  std::size_t held = 0;
  double brier = 0;
  double brier_yes_no = 0;       ///< Had each been announced as certain.
  double brier_climatology = 0;  ///< Had each been given the share of all spells of its length that hold at this site.
  std::vector<ReliabilityBin> reliability;
};

[[nodiscard]] ChanceScore score_chances(const Activity& activity, std::span<const AnnouncedChance> announced,
                                        const std::vector<std::vector<Slot>>& slots_by_step);

}  // namespace buoyd
