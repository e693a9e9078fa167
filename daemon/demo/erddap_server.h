#pragma once

#include "demo/provider.h"
#include "web/http.h"

namespace buoyd::replay {

/// ERDDAP's info page and `tabledap` as CSV, with its errors. Any data set holds the provider's buoys `SIM-A` and
/// `SIM-B`, interleaved, under `station_id`. A constraint on that column may name another of its buoys.
[[nodiscard]] HttpResponse answer_as_erddap(const Provider& provider, const HttpRequest& request, Time now);

}  // namespace buoyd::replay
