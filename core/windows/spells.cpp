#include "windows/spells.h"

#include <algorithm>
#include <set>

namespace buoyd {
namespace {

constexpr Duration allowed_step = 5min;
constexpr std::size_t least_paths = 60;
/// Buoys drop an hour now and then; a path with no more than this missing still counts.
constexpr double most_unverified = 0.15;

Time floor_hour(Time time) {
  return std::chrono::floor<std::chrono::hours>(time);
}

/// Goes by whole hours, and by five minutes in those where the answer changes.
std::vector<Spell> allowed_spells(const JobForecast::Allowed& allowed, const Spell& within) {
  std::vector<Spell> spells;
  for (Time from = within.start; from < within.end;) {
    const bool at_start = allowed(from);
    Time to = std::min(floor_hour(from) + 1h, within.end);
    const bool steady = allowed(to - 1s) == at_start;
    if (!steady) to = std::min(from - from.time_since_epoch() % allowed_step + allowed_step, to);
    if (at_start && (steady || allowed(to - 1s))) {
      if (spells.empty() || spells.back().end != from) spells.push_back({from, to});
      spells.back().end = to;
    }
    from = to;
  }
  return spells;
}

/// One limit over one spell, ready for each path to be laid over it.
class Trial {
 public:
  Trial(const Comparison& limit, const CorrectedForecast& outlook, const Spell& spell)
      : limit_(limit), outlook_(outlook), scale_(outlook.quantity) {
    for (const CorrectedPoint& point : slice(outlook.points, {floor_hour(spell.start), spell.end - 1s})) {
      // The first hour after a cycle's origin can pass before it arrives, so the second stands in for it.
      const auto lead = static_cast<std::size_t>(std::max<Duration>(point.time - outlook.origin, 2h) / 1h);
      const bool was_corrected = lead < outlook.record->leads.size() && outlook.record->leads[lead].in_use;
      comparable_ &= outlook.anchored || !was_corrected;
      hours_.emplace_back(lead, scale_.from(point.value));
    }
    if (!scale_.is_direction()) limit_.limit = limit.limit > 0 ? std::log(limit.limit) : -HUGE_VAL;
  }

  [[nodiscard]] bool comparable() const { return comparable_ && !hours_.empty(); }

  /// Unknown where the buoy did not verify that cycle at these leads.
  [[nodiscard]] Truth holds_in(Time cycle) const {
    const auto& paths = outlook_.record->paths;
    const auto path = std::ranges::lower_bound(paths, cycle - 3h, {}, &ErrorPath::cycle);
    if (path == paths.end() || path->cycle > cycle + 3h) return Truth::unknown;
    const auto own = std::ranges::lower_bound(paths, cycle, {}, &ErrorPath::cycle);
    const auto& errors = (own != paths.end() && own->cycle == cycle ? own : path)->errors;
    double unverified = 0;
    bool inside = true;
    for (const auto& [lead, forecast] : hours_) {
      if (lead >= errors.size() || std::isnan(errors[lead])) {
        ++unverified;
      } else {
        inside &= limit_.holds(scale_.is_direction() ? wrap_degrees(forecast + errors[lead]) : forecast + errors[lead]);
      }
    }
    return unverified > most_unverified * static_cast<double>(hours_.size()) ? Truth::unknown
           : inside                                                          ? Truth::yes
                                                                             : Truth::no;
  }

 private:
  Comparison limit_;
  const CorrectedForecast& outlook_;
  ErrorScale scale_;
  std::vector<std::pair<std::size_t, double>> hours_;
  bool comparable_ = true;
};

}  // namespace

JobForecast::JobForecast(std::vector<CorrectedForecast> outlooks, const Allowed& allowed, Time not_before)
    : outlooks_(std::move(outlooks)), not_before_(not_before) {
  for (const CorrectedForecast& outlook : outlooks_)
    end_ = std::min(end_, outlook.points.empty() ? not_before : outlook.points.back().time);
  allowed_ = allowed ? allowed_spells(allowed, {not_before_, end_}) : std::vector<Spell>{{not_before_, end_}};
}

const CorrectedForecast& JobForecast::corrected_forecast_of(Quantity quantity) const {
  return *std::ranges::find(outlooks_, quantity, &CorrectedForecast::quantity);
}

Truth JobForecast::truth_at(const Condition& limits, Time hour) const {
  return evaluate(limits, [&](const Term& term) {
    const CorrectedPoint* point = nearest_to(corrected_forecast_of(term.quantity).points, hour, 0s);
    return point == nullptr ? std::nullopt : std::optional{Reading{point->value}};
  });
}

void JobForecast::add_allowed_parts(const Spell& spell, std::vector<Spell>& spells) const {
  for (const Spell& allowed : allowed_) {
    if (allowed.overlap(spell) > 0s)
      spells.push_back({std::max(allowed.start, spell.start), std::min(allowed.end, spell.end)});
  }
}

std::vector<Spell> JobForecast::spells(const Condition& limits) const {
  std::vector<Spell> found;
  std::optional<Time> start;
  for (Time hour = floor_hour(not_before_); hour <= end_ + 1h; hour += 1h) {
    const Truth truth = hour > end_ ? Truth::unknown : truth_at(limits, hour);
    if (truth == Truth::yes) {
      start = start.value_or(hour);
    } else if (start) {
      add_allowed_parts({*start, truth == Truth::no ? hour : hour - 1h}, found);
      start.reset();
    }
  }
  return found;
}

std::vector<Binding> JobForecast::bindings(const Condition& limits, const Spell& spell) const {
  std::vector<Binding> worst;
  for (const Comparison& limit : limits) {
    const auto points =
        slice(corrected_forecast_of(limit.term.quantity).points, {floor_hour(spell.start), spell.end - 1s});
    const auto tightest =
        std::ranges::max_element(points, {}, [&](const CorrectedPoint& point) { return usage_of(limit, point.value); });
    if (tightest != points.end()) worst.push_back({limit, tightest->value});
  }
  std::ranges::stable_sort(worst, std::greater(),
                           [](const Binding& binding) { return usage_of(binding.limit, binding.value); });
  return worst;
}

std::optional<double> JobForecast::chance(const Condition& limits, const Spell& spell) const {
  std::vector<Trial> trials;
  for (const Comparison& limit : limits) {
    const CorrectedForecast& outlook = corrected_forecast_of(limit.term.quantity);
    if (!outlook.exact) trials.emplace_back(limit, outlook, spell);
  }
  if (!std::ranges::all_of(trials, &Trial::comparable)) return std::nullopt;

  std::size_t paths = 0;
  double inside = 0;
  std::set<Time> days;
  for (const ErrorPath& path : outlooks_.front().record->paths) {
    bool verified = true;
    bool held = true;
    for (const Trial& trial : trials) {
      const Truth truth = trial.holds_in(path.cycle);
      verified &= truth != Truth::unknown;
      held &= truth == Truth::yes;
    }
    if (!verified) continue;
    ++paths;
    inside += held ? 1 : 0;
    days.insert(days.end(), day_start(path.cycle));
  }
  if (paths < least_paths) return std::nullopt;
  const auto n = static_cast<double>(days.size());
  return (n * inside / static_cast<double>(paths) + 1) / (n + 2);
}

}  // namespace buoyd
