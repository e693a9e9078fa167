#include "store/forecasts.h"

#include <fmt/format.h>

#include "store/columns.h"

namespace buoyd::store {
namespace {

/// The cycle under which a hindcast is filed. No forecast has one this early.
constexpr std::int64_t hindcast = 0;
constexpr Duration nowcast_length = 6h;

const std::string select_runs =
    "SELECT id, nullif(cycle, 0), arrived, revision, point, latitude, longitude, thinned FROM forecasts WHERE station "
    "= ? "
    "AND model = ? ";

std::vector<Quantity> forecast_quantities() {
  using enum Quantity;
  return {hm0_m,   te_s,     tp_s,         tz_s,         j_kw_m,      eps0,           theta_j_deg,
          d_theta, wind_m_s, wind_dir_deg, hm0_spread_m, tp_spread_s, wind_spread_m_s};
}

const QuantityColumns& point_values() {
  static const QuantityColumns columns(forecast_quantities());
  return columns;
}

std::vector<Run> read_runs(Query row) {
  std::vector<Run> runs;
  while (row.next()) {
    Run run{row.integer(), row.maybe_time(), row.time(), row.integer(), {}};
    run.site.name = row.text();
    const auto latitude = row.maybe_real();
    const auto longitude = row.maybe_real();
    if (latitude && longitude) run.site.position = Position{*latitude, *longitude};
    run.thinned = row.integer() != 0;
    runs.push_back(std::move(run));
  }
  return runs;
}

std::optional<Run> first_of(std::vector<Run> runs) {
  return runs.empty() ? std::nullopt : std::optional{std::move(runs.front())};
}

std::int64_t cycle_column(std::optional<Time> cycle) {
  return cycle ? unix_seconds(*cycle) : hindcast;
}

}  // namespace

std::vector<std::string> model_names(Database& database, StationKey station) {
  std::vector<std::string> names;
  // Steps from name to name along the index, instead of reading every cycle.
  for (std::string after;;) {
    Query row = database.query("SELECT model FROM forecasts WHERE station = ? AND model > ? ORDER BY model LIMIT 1",
                               station, after);
    if (!row.next()) return names;
    after = names.emplace_back(row.text());
  }
}

std::optional<Run> find_run(Database& database, const ModelKey& model, std::optional<Time> cycle) {
  return first_of(
      read_runs(database.query(select_runs + "AND cycle = ?", model.station, model.name, cycle_column(cycle))));
}

std::vector<Run> load_runs(Database& database, const ModelKey& model, Period cycles) {
  return read_runs(database.query(select_runs + "AND cycle BETWEEN ? AND ? AND cycle != 0 ORDER BY cycle",
                                  model.station, model.name, cycles));
}

std::optional<Run> newest_run(Database& database, const ModelKey& model, Time now) {
  return first_of(
      read_runs(database.query(select_runs + "AND cycle BETWEEN 1 AND ?3 AND arrived <= ?3 ORDER BY cycle DESC LIMIT 1",
                               model.station, model.name, now)));
}

void save_run(Database& database, const ModelKey& model, Run& run) {
  const auto& position = run.site.position;
  database.execute(
      "INSERT INTO forecasts (station, model, cycle, arrived, revision, point, latitude, longitude) "
      "VALUES (?, ?, ?, ?, ?5, ?6, ?7, ?8) ON CONFLICT (station, model, cycle) "
      "DO UPDATE SET revision = ?5, point = ?6, latitude = ?7, longitude = ?8, thinned = 0",
      model.station, model.name, cycle_column(run.cycle), run.arrived, run.revision, run.site.name,
      position ? std::optional{position->latitude} : std::nullopt,
      position ? std::optional{position->longitude} : std::nullopt);
  run.key = find_run(database, model, run.cycle).value().key;
}

void save_points(Database& database, const Run& run, std::span<const Record> records,
                 std::span<const SeaState> derived) {
  static const std::string point_sql = fmt::format(
      "REPLACE INTO forecast_points (forecast, time, estimated, by_ratio, tm01_s, given, depth_m, {}) "
      "VALUES (?, ?, ?, ?, ?, ?, ?, {})",
      point_values().names(), point_values().placeholders());
  static const std::string spectrum_sql =
      "REPLACE INTO forecast_spectra (forecast, time, partitions, grid, density, moments) VALUES (?, ?, ?, ?, ?, ?)";
  SpectrumColumns spectra(database);
  for (std::size_t i = 0; i < records.size(); ++i) {
    const Record& record = records[i];
    Query point =
        database.query(point_sql, run.key, record.time, record.is_from_partitions(), derived[i].estimated.to_bits(),
                       record.tm01_s, given_quantities(record.given).to_bits(), record.depth_m);
    point_values().bind(point, derived[i].values);
    point.next();
    if (record.spectrum.empty() && record.partitions.empty()) continue;
    Query spectrum = database.query(spectrum_sql, run.key, record.time, as_blob(record.partitions));
    // Far ahead, the moments would be four fifths of the store and serve nothing.
    spectra.bind(spectrum, record.spectrum, !run.cycle || record.time < *run.cycle + nowcast_length);
    spectrum.next();
  }
}

void visit_points(Database& database, const ModelKey& model, Period period, LeadBin leads,
                  const std::function<void(const ForecastPoint&)>& visit) {
  static const std::string sql = fmt::format(
      "SELECT time, {}, nullif(cycle, 0), estimated, by_ratio FROM forecasts f "
      "CROSS JOIN forecast_points p ON p.forecast = f.id WHERE station = ?1 AND model = ?2 "
      "AND cycle BETWEEN ?3 AND ?4 AND time BETWEEN max(?5, cycle + ?7) AND min(?6, cycle + ?8 - 1) "
      "ORDER BY cycle, time",
      point_values().names());
  const auto visit_cycles = [&](Period cycles, Duration from, Duration to) {
    for (Query row = database.query(sql, model.station, model.name, cycles, period, from.count(), to.count());
         row.next();) {
      visit({{row.time(), point_values().read(row)},
             row.maybe_time(),
             row.integer() != 0,
             QuantitySet::from_bits(row.integer())});
    }
  };
  if (leads.takes_hindcast())
    visit_cycles({from_unix(hindcast), from_unix(hindcast)}, earliest_time.time_since_epoch(),
                 latest_time.time_since_epoch());
  visit_cycles({std::max(period.from - leads.to, from_unix(hindcast + 1)), period.to}, leads.from, leads.to);
}

Series load_run_values(Database& database, const Run& run, Quantity quantity) {
  static const auto stored = forecast_quantities();
  Series series;
  if (std::ranges::find(stored, quantity) == stored.end()) return series;
  Query row = database.query(
      fmt::format("SELECT time, {0}, by_ratio FROM forecast_points WHERE forecast = ? AND {0} NOT NULL ORDER BY time",
                  info(quantity).name),
      run.key);
  while (row.next())
    series.push_back({row.time(), row.real(), 1h, false, QuantitySet::from_bits(row.integer()).contains(quantity)});
  return series;
}

bool has_estimates(Database& database, const Run& run) {
  return database
      .integer("SELECT 1 FROM forecast_points INDEXED BY estimated_points WHERE forecast = ? AND by_ratio != 0 LIMIT 1",
               run.key)
      .has_value();
}

bool has_model_estimates(Database& database, StationKey station) {
  return database
      .integer(
          "SELECT 1 FROM forecasts f WHERE station = ? AND EXISTS (SELECT 1 FROM forecast_points "
          "INDEXED BY estimated_points WHERE forecast = f.id AND by_ratio != 0) LIMIT 1",
          station)
      .has_value();
}

bool is_estimated(Database& database, const Run& run) {
  return database.integer("SELECT 1 FROM forecast_points WHERE forecast = ? AND estimated LIMIT 1", run.key)
      .has_value();
}

void visit_run(Database& database, const Run& run, Period period, const ForecastVisitor& visit, std::int64_t limit) {
  static const std::string sql = fmt::format(
      "SELECT time, {}, estimated, by_ratio, tm01_s, given, depth_m, partitions, grid, density, moments FROM "
      "forecast_points "
      "LEFT JOIN forecast_spectra USING (forecast, time) WHERE forecast = ? AND time BETWEEN ? AND ? "
      "ORDER BY time LIMIT ?",
      point_values().names());
  SpectrumColumns spectra(database);
  for (Query row = database.query(sql, run.key, period, limit); row.next();) {
    const ForecastPoint point{
        {row.time(), point_values().read(row)}, run.cycle, row.integer() != 0, QuantitySet::from_bits(row.integer())};
    Record record;
    record.time = point.time;
    record.tm01_s = row.maybe_real();
    restore_given(record, point.values, QuantitySet::from_bits(row.integer()), point.by_ratio);
    record.depth_m = row.maybe_real();
    record.partitions = from_blob<Partition>(row.blob());
    record.spectrum = spectra.read(row);
    record.given_are_estimates |= point.estimated && !record.is_estimated();
    visit(record, point);
  }
}

void visit_run_spectra(Database& database, const Run& run, Period period, const SpectrumVisitor& visit) {
  SpectrumColumns(database).visit_rows(
      database.query("SELECT time, depth_m, grid, density, moments FROM forecast_spectra "
                     "CROSS JOIN forecast_points USING (forecast, time) WHERE forecast = ? AND time BETWEEN ? AND ? "
                     "AND grid NOT NULL ORDER BY time",
                     run.key, period),
      visit);
}

void thin_forecasts(Database& database, const ModelKey& model, Time before) {
  // A few at a time, so that a shortened setting does not hold up the writer.
  const auto runs =
      read_runs(database.query("SELECT id, cycle, arrived, revision, point, latitude, longitude, thinned FROM "
                               "forecasts INDEXED BY unthinned_forecasts "
                               "WHERE station = ? AND model = ? AND thinned = 0 AND cycle BETWEEN 1 AND ? LIMIT 8",
                               model.station, model.name, before));
  for (const Run& run : runs) {
    const Time end = *run.cycle + nowcast_length;
    database.execute("DELETE FROM forecast_spectra WHERE forecast = ? AND time >= ?", run.key, end);
    database.execute("DELETE FROM forecast_points WHERE forecast = ?1 AND time > ?2 AND (time - ?2) % 21600 != 0",
                     run.key, end);
    database.execute("UPDATE forecasts SET thinned = 1, revision = revision + 1 WHERE id = ?", run.key);
  }
}

Calibration load_calibration(Database& database, const ModelKey& model) {
  Calibration calibration;
  Query row = database.query("SELECT month, gamma, kb FROM calibrations WHERE station = ? AND model = ?", model.station,
                             model.name);
  while (row.next()) {
    ShapeCoefficients& month = calibration.at(static_cast<std::size_t>(row.integer() - 1));
    month = {row.real(), row.real()};
  }
  return calibration;
}

void save_calibration(Database& database, const ModelKey& model, int month, const ShapeCoefficients& coefficients) {
  database.execute("REPLACE INTO calibrations VALUES (?, ?, ?, ?, ?)", model.station, model.name, month,
                   coefficients.gamma, coefficients.kb);
}

}  // namespace buoyd::store
