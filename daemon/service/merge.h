#pragma once

#include "service/ingest.h"

/// The halves of `ingest` that weigh what arrives against what is stored.
namespace buoyd {

void merge_records(store::Database& database, const store::Station& station, Prepared& prepared, Ingested& result);
void merge_reports(store::Database& database, const store::Station& station, const Batch& batch, Ingested& result);

}  // namespace buoyd
