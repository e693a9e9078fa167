#pragma once

#include "arrays/dataset.h"
#include "web/http.h"

namespace buoyd::replay {

/// Serves `.dds`, `.das` or `.dods` as THREDDS does, showing only the rows whose time has come.
/// It shares no encoding code with the client, so that the two cannot share a mistake.
[[nodiscard]] HttpResponse answer_dap2(const Dataset& dataset, std::string_view suffix, std::string_view query,
                                       Time now);

[[nodiscard]] HttpResponse dap2_failure(int status, std::string_view message);

}  // namespace buoyd::replay
