#include "windows/observed.h"

#include <algorithm>

namespace buoyd {
namespace {

constexpr double least_seen = 0.85;

}  // namespace

Truth workable(const Condition& limits, const Reader& read) {
  return evaluate(limits, read) == Truth::no ? Truth::no : evaluate(limits, trusted_only(read));
}

std::vector<Slot> observed_slots(const Condition& limits, const Observations& observations, Period period) {
  const auto times = observations.instants({limits.front()}, period);
  const auto spacings = usual_spacings(times);
  std::vector<Slot> slots;
  slots.reserve(times.size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    slots.push_back(
        {times[i], spacings[i], workable(limits, [&](const Term& term) { return observations.read(term, times[i]); })});
  }
  return slots;
}

std::vector<Spell> observed_spells(const std::vector<Slot>& slots, Duration bridged) {
  std::vector<Spell> spells;
  bool running = false;
  for (const Slot& slot : slots) {
    if (slot.workable == Truth::no) running = false;
    if (slot.workable != Truth::yes) continue;
    if (!running || slot.time - spells.back().end > bridged) spells.push_back({slot.time, slot.time});
    spells.back().end = slot.time + slot.spacing;
    running = true;
  }
  return spells;
}

Truth held_throughout(const std::vector<Slot>& slots, const Spell& spell) {
  Duration seen{};
  for (const Slot& slot : slice(slots, {spell.start, spell.end - 1s})) {
    if (slot.workable == Truth::no) return Truth::no;
    if (slot.workable == Truth::yes) seen += slot.spacing;
  }
  return in_hours(seen) >= least_seen * in_hours(spell.length()) ? Truth::yes : Truth::unknown;
}

StartRuns observed_starts(const Activity& activity, const std::vector<std::vector<Slot>>& slots_by_step,
                          Duration bridged) {
  StartRuns starts{Period{}};
  for (std::size_t step = 0; step < slots_by_step.size(); ++step)
    starts = intersect(starts, starts_within(observed_spells(slots_by_step[step], bridged), activity.span_of(step)));
  return starts;
}

ChanceScore score_chances(const Activity& activity, std::span<const AnnouncedChance> announced,
                          const std::vector<std::vector<Slot>>& slots_by_step) {
  const StartRuns runs = observed_starts(activity, slots_by_step, stale_after);
  double observed_hours = 0;
  for (const Slot& slot : slots_by_step.front())
    observed_hours += slot.workable == Truth::unknown ? 0 : in_hours(slot.spacing);
  const auto climatology = [&](Duration length) {
    double starts = 0;
    for (const Period& run : runs) starts += std::max(0.0, in_hours(run.to - run.from + activity.duration() - length));
    return std::min(1.0, starts / observed_hours);
  };
  const auto window_held = [&](const Spell& window) {
    Truth all = Truth::yes;
    for (std::size_t step = 0; step < slots_by_step.size() && all != Truth::no; ++step) {
      const StepSpan span = activity.span_of(step);
      const Truth truth = held_throughout(slots_by_step[step],
                                          {window.start + span.begin, window.end - activity.duration() + span.end});
      if (truth != Truth::yes) all = truth;
    }
    return all;
  };

  ChanceScore score;
  score.reliability = {{0, 0.5}, {0.5, 0.6}, {0.6, 0.7}, {0.7, 0.8}, {0.8, 0.9}, {0.9, 1}};
  for (const AnnouncedChance& window : announced) {
    const Truth truth = window_held(window.spell);
    if (truth == Truth::unknown) continue;
    const std::size_t held = truth == Truth::yes ? 1 : 0;
    const auto count = static_cast<double>(++score.windows);
    const auto average_in = [&](double& brier, double chance) {
      brier += (std::pow(chance - static_cast<double>(held), 2) - brier) / count;
    };
    average_in(score.brier, window.chance);
    average_in(score.brier_yes_no, 1);
    average_in(score.brier_climatology, climatology(window.spell.length()));
    score.held += held;
    ReliabilityBin& bin = *std::ranges::find_if(
        score.reliability, [&](const ReliabilityBin& each) { return window.chance < each.to || each.to == 1; });
    ++bin.windows;
    bin.chances += window.chance;
    bin.held += held;
  }
  std::erase_if(score.reliability, [](const ReliabilityBin& bin) { return bin.windows == 0; });
  return score;
}

}  // namespace buoyd
