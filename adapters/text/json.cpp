#include "text/json.h"

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"
#include "text/decode.h"
#include "text/numbers.h"

namespace buoyd {

std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Json parse_json(std::string_view text, std::string_view source) {
  refuse_empty_or_html(text, source);
  const auto limit_depth = [&](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
    if (depth > 64) throw InputError(fmt::format("{}: the JSON is nested past the limit of 64 levels", source));
    return true;
  };
  try {
    return Json::parse(text, limit_depth);
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: not JSON, or cut short: {}", source, one_line(clip(error.what(), 160))));
  }
}

Json number(std::optional<double> value) {
  if (!value || !std::isfinite(*value)) return nullptr;
  return parse_number(format_number(*value)).value_or(*value);
}

Json time_or_null(std::optional<Time> time) {
  return time ? Json(format_time(*time)) : Json();
}

Json text_or_null(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

}  // namespace buoyd
