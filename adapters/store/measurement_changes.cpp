#include "store/measurement_changes.h"

#include "store/overlay_reads.h"

namespace buoyd::store {
namespace {

const MeasurementChanges* unwritten_at(const Database& database, StationKey station) {
  const MeasurementChanges* changes = database.unwritten();
  return changes != nullptr && changes->station == station ? changes : nullptr;
}

RowChanges<DayTally> day_changes(Quantity quantity, const Series& series, Period days,
                                 const std::vector<DayTally>& before) {
  RowChanges<DayTally> changes{days};
  for (auto rest = slice(series, days); !rest.empty();) {
    const Time start = day_start(rest.front().time);
    const auto points = slice(series, {start, start + 24h - 1s});
    rest = rest.subspan(points.size());
    const DayTally day{start, tally(quantity, points)};
    const DayTally* stored = nearest_to(before, start, 0s);
    if (stored == nullptr || stored->tally != day.tally) changes.saved.push_back(day);
    changes.after.push_back(day);
  }
  for (const DayTally& day : before) {
    if (nearest_to(changes.after, day.time, 0s) == nullptr) changes.removed.push_back(day);
  }
  return changes;
}

}  // namespace

const RowChanges<StoredState>* unwritten_states(const Database& database, StationKey station) {
  const MeasurementChanges* changes = unwritten_at(database, station);
  return changes != nullptr && changes->states ? &*changes->states : nullptr;
}

const RowChanges<Report>* unwritten_reports(const Database& database, StationKey station) {
  const MeasurementChanges* changes = unwritten_at(database, station);
  return changes != nullptr && changes->reports ? &*changes->reports : nullptr;
}

const RowChanges<Report>* unwritten_power(const Database& database, StationKey station) {
  const MeasurementChanges* changes = unwritten_at(database, station);
  return changes != nullptr && changes->power ? &*changes->power : nullptr;
}

const RowChanges<DayTally>* unwritten_days(const Database& database, StationKey station, Quantity quantity) {
  const MeasurementChanges* changes = unwritten_at(database, station);
  return changes != nullptr && changes->days.contains(quantity) ? &changes->days.at(quantity) : nullptr;
}

Values as_read_back(const Values& values, Origin origin) {
  Values read;
  for (const QuantityInfo& quantity : quantities()) {
    const auto value = values[quantity.id];
    if (value && quantity.origin == origin) read.set(quantity.id, *value + 0.0);
  }
  return read;
}

void ChangedValues::cover(Time time) {
  period = period ? Period{std::min(period->from, time), std::max(period->to, time)} : Period{time, time};
}

void ChangedValues::add(Time time, const Values& before, const Values& after) {
  cover(time);
  for (std::size_t i = 0; i < quantity_count; ++i) {
    const auto quantity = static_cast<Quantity>(i);
    if (before[quantity] != after[quantity]) quantities.insert(quantity);
  }
}

void add_day_tallies(Database& database, MeasurementChanges& changes, Origin origin, const ChangedValues& changed) {
  std::set<Quantity> quantities = changed.quantities;
  std::erase_if(quantities, [&](Quantity quantity) { return info(quantity).origin != origin; });
  if (quantities.empty()) return;
  const Period period = changed.period.value();
  const Period days{day_start(period.from - spacing_context), day_start(period.to + spacing_context) + 24h - 1s};
  const Overlay overlay(database, changes);
  const std::array read{Period{days.from - spacing_context, days.to + spacing_context}};
  for (auto& [quantity, series] : load_several_series(database, changes.station, quantities, read)) {
    assign_spacings(series);
    const auto before = load_days(database, changes.station, quantity, days);
    changes.days[quantity] = day_changes(quantity, series, days, before);
  }
}

void save_changes(Database& database, const MeasurementChanges& changes) {
  if (changes.states) {
    for (const StoredState& state : changes.states->removed) remove_record(database, changes.station, state.time);
    save_spectra(database, changes.station, changes.spectra);
    for (const StoredState& state : changes.states->saved) save_state(database, changes.station, state);
  }
  const auto save_reports = [&](const RowChanges<Report>& rows) {
    for (const Report& report : rows.removed) remove_report(database, changes.station, report);
    for (const Report& report : rows.saved) save_report(database, changes.station, report);
  };
  if (changes.reports) save_reports(*changes.reports);
  if (changes.power) save_reports(*changes.power);
  for (const auto& [quantity, days] : changes.days) {
    for (const DayTally& day : days.removed) remove_day(database, changes.station, quantity, day.time);
    for (const DayTally& day : days.saved) save_day(database, changes.station, quantity, day);
  }
}

}  // namespace buoyd::store
