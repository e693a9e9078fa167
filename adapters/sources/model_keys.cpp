#include "sources/model_keys.h"

#include "net/url.h"

namespace buoyd {

std::string read_point_for_url(const TomlSection& section) {
  std::string point = section.text("point").value_or("");
  if (percent_encode(point) != point) section.fail("point", "point may hold only letters, digits, - and _");
  return point;
}

std::vector<std::string> run_file_keys_and(const std::string& own_key) {
  return {"point",      "latitude",   "longitude",    "depth_m", "hindcast",
          "directions", "date_order", "skip_columns", "poll",    own_key};
}

void read_run_file_keys(const TomlSection& section, ModelSettings& model) {
  model.hindcast = section.flag("hindcast").value_or(false);
  model.reading.bulk.skipped_columns = section.texts("skip_columns");
  model.reading.bulk.date_order =
      section.at("date_order", [&] { return date_order_named(section.text("date_order").value_or("")); });
  model.reading.hints.partitions_towards =
      section.at("directions", [&] { return means_towards(section.text("directions").value_or("from")); });
}

}  // namespace buoyd
