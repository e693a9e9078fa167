#include "formats/coops.h"

#include <fmt/format.h>

#include "base/series.h"
#include "base/strings.h"
#include "formats/common/format.h"
#include "text/json.h"

namespace buoyd::coops {
namespace {

/// Numbers come as strings.
std::string text_at(const Json& object, const char* key) {
  if (!object.is_object() || !object.contains(key) || object[key].is_null()) return "";
  return object[key].is_string() ? std::string(trim(object[key].get_ref<const std::string&>())) : dump(object[key]);
}

bool is_reply(std::string_view start) {
  const std::string packed = replace_all(std::string(start.substr(0, 400)), " ", "");
  return trim(packed).starts_with('{') &&
         (contains(packed, "\"predictions\":") || contains(packed, "\"metadata\":{\"id\"") ||
          contains(packed, "\"error\":{") || (contains(packed, "\"data\":") && contains(packed, "\"t\":")));
}

void read_saved_reply(const Input& input, const BatchReceiver& receive) {
  Batch batch = parse_levels(input.text(), input.name);
  batch.remarks.push_back(input.name + ": states neither unit nor zone; taking metres and UTC");
  receive(std::move(batch));
}

}  // namespace

Batch parse_levels(std::string_view text, const std::string& source) {
  const Json reply = parse_json(text, source);
  if (reply.contains("error")) {
    const std::string message = one_line(text_at(reply["error"], "message")).substr(0, 300);
    const std::string complaint = fmt::format("{}: CO-OPS says: {}", source, message);
    if (message.starts_with("No ") && contains(message, "data was found")) throw NoData(complaint);
    throw InputError(complaint);
  }
  const bool predicted = reply.contains("predictions");
  const char* key = predicted ? "predictions" : "data";
  if (!reply.contains(key) || !reply[key].is_array())
    throw InputError(source + ":1: holds neither water levels nor predictions");

  Batch batch;
  batch.source = source;
  batch.report_kind = predicted ? ReportKind::tide_prediction : ReportKind::water_level;
  std::size_t index = 0;
  for (const Json& row : reply[key]) {
    ++index;
    // Temperatures and pressures have a "v" and flags too, but no standard deviation.
    if (!row.contains("v") || (row.contains("f") && !row.contains("s")))
      throw InputError(fmt::format("{}: entry {} is neither a water level nor a prediction", source, index));
    const std::string written = text_at(row, "v");
    const auto time = parse_time(text_at(row, "t"));
    const auto level = parse_number(written);
    if (written.empty() && time) continue;
    if (!time || !level) {
      batch.problems.bad_row(
          fmt::format("{}: entry {}: not a time and a level: {}", source, index, excerpt(dump(row))));
      continue;
    }
    batch.reports.push_back({*time, {}});
    batch.reports.back().values.set(predicted ? Quantity::predicted_level_m : Quantity::water_level_m, level);
  }
  sort_by_time(batch.reports);
  return batch;
}

}  // namespace buoyd::coops

namespace buoyd {

Format coops_format() {
  return {.name = "CO-OPS JSON", .recognise = &coops::is_reply, .read = &coops::read_saved_reply};
}

}  // namespace buoyd
