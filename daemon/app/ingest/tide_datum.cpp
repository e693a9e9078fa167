#include "app/ingest/tide_datum.h"

#include <cmath>

#include "app/common/station_notes.h"
#include "base/strings.h"
#include "store/changes.h"
#include "store/measurement_changes.h"
#include "store/schema.h"

namespace buoyd {
namespace {

/// One of a gauge's two series. Levels from a user's own table are of another kind, and are left alone.
struct GaugeSeries {
  ReportKind kind;
  Quantity quantity;
};

constexpr GaugeSeries gauge_levels{ReportKind::water_level, Quantity::water_level_m};
constexpr GaugeSeries gauge_predictions{ReportKind::tide_prediction, Quantity::predicted_level_m};
constexpr Days shifted_at_a_time{60};

TideDatum recorded_datum(store::Database& database, const store::Station& station) {
  const std::string text = store::property(database, "tide datum " + station.id);
  const auto parts = words(text);
  return parts.size() == 2 ? TideDatum{std::string(parts[0]), std::string(parts[1])} : TideDatum{};
}

Series gauge_day(store::Database& database, const store::Station& station, GaugeSeries series, Time day) {
  Series points;
  for (const auto& report : store::load_reports(database, station.key, {day_start(day), day_start(day) + 24h - 1s})) {
    const auto value = report.usable_values()[series.quantity];
    if (value && report.kind == series.kind) points.push_back({report.time, *value});
  }
  return points;
}

void shift_gauge_series(store::Database& database, const store::Station& station, GaugeSeries series, double shift_m) {
  const auto days = store::days_covered(database, station.key, series.quantity);
  if (!days) return;
  for (Time from = days->from; from <= days->to; from += shifted_at_a_time) {
    const Period period{from, from + shifted_at_a_time - 1s};
    store::RowChanges<Report> rows{period, store::load_reports(database, station.key, period)};
    for (Report& report : rows.after) {
      const auto value = report.values[series.quantity];
      if (!value || report.kind != series.kind) continue;
      // To the millimetre, as gauges give it.
      report.values.set(series.quantity, std::round((*value + shift_m) * 1000) / 1000);
      rows.saved.push_back(report);
    }
    store::MeasurementChanges changes{station.key};
    changes.reports = std::move(rows);
    store::add_day_tallies(database, changes, Origin::report, {period, {series.quantity}});
    store::save_changes(database, changes);
  }
}

}  // namespace

StoredTide load_stored_tide(store::Database& database, const store::Station& station, const TideDatum& wanted) {
  StoredTide stored{recorded_datum(database, station)};
  if (stored.datum == wanted) return stored;
  if (const auto days = store::days_covered(database, station.key, gauge_predictions.quantity))
    stored.last_predictions = gauge_day(database, station, gauge_predictions, days->to);
  if (const auto days = store::days_covered(database, station.key, gauge_levels.quantity)) {
    stored.last_levels = gauge_day(database, station, gauge_levels, days->to);
    stored.first_levels = gauge_day(database, station, gauge_levels, days->from);
  }
  return stored;
}

void apply_datum_change(store::Database& database, const store::Station& station, const TideDatumChange& change) {
  store::Transaction transaction(database);
  if (recorded_datum(database, station) != change.from) return;
  if (change.shift_m != 0) {
    for (const GaugeSeries series : {gauge_levels, gauge_predictions})
      shift_gauge_series(database, station, series, change.shift_m);
    store::note_change(database, store::ChangeKind::report, station.id);
  }
  store::set_property(database, "tide datum " + station.id, change.to.gauge + " " + change.to.name);
  if (!change.note.empty()) note_tide_datum(database, station.id, change.note);
  transaction.commit();
}

}  // namespace buoyd
