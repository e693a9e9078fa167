#pragma once

#include <string_view>

#include "demo/provider.h"
#include "web/http.h"

namespace buoyd::replay {

/// The only token that the replay server accepts.
constexpr std::string_view simulated_token = "simulated-token";

/// Sofar's `wave-data`, with its token, limits and errors. Sofar does not say which rows a full reply leaves out; here
/// it is the oldest, which a client that pages by the last row would lose.
[[nodiscard]] HttpResponse answer_as_spotter(const Provider& provider, const HttpRequest& request, Time now);

}  // namespace buoyd::replay
