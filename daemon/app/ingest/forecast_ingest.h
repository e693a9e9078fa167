#pragma once

#include "app/ingest/ingest.h"
#include "store/forecasts.h"

namespace buoyd {

/// A model's output without the points that are land or ice, and with its wind in its records. Throws InputError for a
/// run without any waves in it, so that the previous forecast stays in force.
[[nodiscard]] Batch prepare_forecast(Batch batch);

/// All that storing a model's output comes to.
struct ForecastPlan {
  std::string station_id{};
  store::ModelKey model{};
  store::Run run{};
  std::vector<Record> records{};    ///< New or revised, each combined with what was stored for its time.
  std::vector<SeaState> derived{};  ///< One for each record.
  IngestCounts counts{};
};

/// Files prepared output under its cycle, or as part of the hindcast. It only reads.
[[nodiscard]] ForecastPlan plan_forecast(store::Database& database, const store::Station& station,
                                         const std::string& model, const Batch& prepared, Time now);
/// Call it inside a transaction.
void save_forecast(store::Database& database, const ForecastPlan& plan);

/// All three steps, for a command. It takes its own transaction.
IngestCounts ingest_forecast(store::Database& database, const store::Station& station, const std::string& model,
                             Batch batch, Time now);

/// Computes a model's stored values again, after its calibration or the station's depth has changed. It takes its own
/// transactions.
void derive_forecasts_again(store::Database& database, const store::Station& station, const std::string& model);

}  // namespace buoyd
