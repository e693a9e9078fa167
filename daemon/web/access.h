#pragma once

#include "config/config.h"
#include "web/http.h"

namespace buoyd {

/// The reply that turns a request away, or that trades a token in the page's address for a cookie; nothing if the
/// request may go ahead.
///
/// The Host header must name this machine, or a page elsewhere could reach us by rebinding its own name. A token may
/// come as a bearer token, as the password of basic authentication, in a cookie, or as `token` in the query.
[[nodiscard]] std::optional<HttpResponse> check_access(const WebConfig& web, const HttpRequest& request);

}  // namespace buoyd
