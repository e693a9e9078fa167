#include "windows/spells.h"

#include <cmath>

namespace buoyd {

namespace {

constexpr Duration longest_tide_step = 1h;

/// Looks every `step`, and halves down to the minute where the answer changes.
template <class Test>
std::vector<Spell> spells_where(const Test& holds, Spell within, Duration step) {
  std::vector<Spell> spells;
  Time from = within.start - within.start.time_since_epoch() % step;
  for (bool inside = holds(from); from < within.end; from += step) {
    Spell part{from, from + step};
    const bool inside_after = holds(part.end);
    if (inside != inside_after) {
      Spell change = part;
      while (change.length() > 1min) {
        const Time middle = change.start + std::chrono::floor<std::chrono::minutes>(change.length() / 2);
        (holds(middle) == inside ? change.start : change.end) = middle;
      }
      (inside ? part.end : part.start) = inside && !holds(change.end - 1s) ? change.start : change.end;
    }
    part = {std::max(part.start, within.start), std::min(part.end, within.end)};
    if (inside || inside_after) add_spell(spells, part);
    inside = inside_after;
  }
  return spells;
}

}  // namespace

void add_spell(std::vector<Spell>& spells, Spell spell) {
  if (spell.length() <= 0s) return;
  if (spells.empty() || spells.back().end < spell.start) spells.push_back(spell);
  spells.back().end = std::max(spells.back().end, spell.end);
}

StartRuns starts_within(const std::vector<Spell>& spells, StepSpan step) {
  StartRuns runs;
  for (const Spell& spell : spells) {
    if (spell.length() >= step.end - step.begin) runs.push_back({spell.start - step.begin, spell.end - step.end});
  }
  return runs;
}

StartRuns intersect(const StartRuns& a, const StartRuns& b) {
  StartRuns both;
  for (auto i = a.begin(), j = b.begin(); i != a.end() && j != b.end(); ++(i->to < j->to ? i : j)) {
    const Period common{std::max(i->from, j->from), std::min(i->to, j->to)};
    if (common.from <= common.to) both.push_back(common);
  }
  return both;
}

const Period* run_holding(const StartRuns& runs, Time start) {
  const auto run = std::ranges::lower_bound(runs, start, {}, &Period::to);
  return run != runs.end() && run->from <= start ? &*run : nullptr;
}

bool is_daylight(Position position, Time time) {
  const double days = in_hours(time - month_start(2000, 1) - 12h) / 24;
  const double anomaly = radians(357.528 + 0.9856003 * days);
  const double longitude =
      radians(280.460 + 0.9856474 * days + 1.915 * std::sin(anomaly) + 0.020 * std::sin(2 * anomaly));
  const double obliquity = radians(23.439);
  const double declination = std::asin(std::sin(obliquity) * std::sin(longitude));
  const double ascension = std::atan2(std::cos(obliquity) * std::sin(longitude), std::cos(longitude));
  const double hour_angle = radians(280.46062 + 360.98564737 * days + position.longitude) - ascension;
  const double latitude = radians(position.latitude);
  const double sine_of_height =
      std::sin(latitude) * std::sin(declination) + std::cos(latitude) * std::cos(declination) * std::cos(hour_angle);
  // Refraction and the sun's radius.
  return sine_of_height > std::sin(radians(-0.833));
}

std::vector<Spell> daylight_spells(const WorkSite& site, Spell within) {
  if (!site.position) return {};
  return spells_where([&](Time time) { return is_daylight(*site.position, time); }, within, 1h);
}

std::vector<Spell> working_spells(const WorkingHours& hours, const WorkSite& site, Spell within) {
  return spells_where([&](Time time) { return hours.contain(time + site.utc_offset(time)); }, within, 15min);
}

std::vector<Spell> tide_spells(const Comparison& limit, const Series& predictions, Spell within) {
  using std::chrono::minutes;
  std::vector<Spell> spells;
  const auto points = slice(predictions, {within.start - longest_tide_step, within.end + longest_tide_step});
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Point& from = points[i - 1];
    const Point& to = points[i];
    Spell part{from.time, to.time};
    if (part.length() > longest_tide_step || (!limit.holds(from.value) && !limit.holds(to.value))) continue;
    if (limit.holds(from.value) != limit.holds(to.value)) {
      const double share = (limit.limit - from.value) / (to.value - from.value);
      const Time crossing = from.time + Duration{std::llround(share * static_cast<double>(part.length().count()))};
      if (limit.holds(from.value)) part.end = std::chrono::floor<minutes>(crossing);
      if (limit.holds(to.value)) part.start = std::chrono::ceil<minutes>(crossing);
    }
    add_spell(spells, {std::max(part.start, within.start), std::min(part.end, within.end)});
  }
  return spells;
}

}  // namespace buoyd
