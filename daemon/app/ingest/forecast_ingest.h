#pragma once

#include "app/ingest/ingest.h"
#include "store/forecasts.h"

namespace buoyd {

/// Stores a model's output under its cycle, or as part of the hindcast, combining it with what is there. Call it inside
/// a transaction. Throws InputError for a run without any waves in it, so that the previous forecast stays in force.
IngestCounts ingest_forecast(store::Database& database, const store::Station& station, const std::string& model,
                             Batch batch, Time now);

/// Computes a model's stored values again, after its calibration or the station's depth has changed. It takes its own
/// transactions.
void derive_forecasts_again(store::Database& database, const store::Station& station, const std::string& model);

}  // namespace buoyd
