#include "support/stored_site.h"

#include <spdlog/spdlog.h>

#include "app/ingest/forecast_ingest.h"
#include "app/ingest/stations.h"

namespace buoyd::test {

Values values_of(std::initializer_list<std::pair<Quantity, double>> entries) {
  Values values;
  for (const auto& [quantity, value] : entries) values.set(quantity, value);
  return values;
}

std::vector<Sample> samples_of(Quantity quantity, Time start, const std::vector<double>& numbers, Duration step) {
  std::vector<Sample> samples;
  for (const double number : numbers) {
    samples.push_back({start, values_of({{quantity, number}})});
    start += step;
  }
  return samples;
}

Batch bulk_batch(const std::vector<Sample>& samples, DataMode rank) {
  Batch batch;
  batch.source = "test";
  batch.rank = rank;
  for (const Sample& sample : samples) {
    Record& record = batch.records.emplace_back();
    record.time = sample.time;
    record.given = sample.values;
  }
  return batch;
}

StoredSite::StoredSite(Time start, const std::string& toml)
    : config(load_config(dir.write("buoyd.toml", toml))),
      database(config.database, store::Database::Access::write),
      now(start) {
  spdlog::set_level(spdlog::level::off);
  for (const StationConfig& configured : config.stations) open_station(context(), configured.id, {});
}

Station StoredSite::station(const std::string& id) {
  return station_named(context(), id.empty() ? config.stations.at(0).id.text() : id);
}

IngestResult StoredSite::store(Batch batch, const std::string& id) {
  Station target = station(id);
  return ingest(database, target, prepare(std::move(batch), target.settings, now));
}

IngestResult StoredSite::store_sea_states(const std::vector<Sample>& samples, const std::string& id) {
  return store(bulk_batch(samples), id);
}

IngestResult StoredSite::store_reports(std::vector<Sample> samples, ReportKind kind, const std::string& id) {
  Batch batch = bulk_batch({});
  batch.report_kind = kind;
  batch.reports = std::move(samples);
  return store(std::move(batch), id);
}

IngestCounts StoredSite::store_forecast(const std::string& model, std::optional<Time> cycle,
                                        const std::vector<Sample>& samples, const std::string& id) {
  Batch batch = bulk_batch(samples);
  batch.cycle = cycle;
  return ingest_forecast(database, station(id), model, std::move(batch), now);
}

}  // namespace buoyd::test
