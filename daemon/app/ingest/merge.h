#pragma once

#include "app/ingest/ingest.h"

/// The halves of `ingest` that weigh what arrives against what is stored.
namespace buoyd {

void merge_records(store::Database& database, const store::Station& station, DerivedBatch& prepared,
                   IngestResult& result);
void merge_reports(store::Database& database, const store::Station& station, const Batch& batch, IngestResult& result);

}  // namespace buoyd
