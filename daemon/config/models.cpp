#include <algorithm>

#include <fmt/format.h>

#include "base/strings.h"
#include "config/readers.h"
#include "net/url.h"

namespace buoyd {
namespace {

struct SourceKeys {
  std::string name;
  std::vector<std::string> required;
  std::vector<std::string> optional;
};

const std::vector<SourceKeys>& model_sources() {
  static const std::vector<std::string> of_files{"point",      "latitude",   "longitude",    "depth_m", "hindcast",
                                                 "directions", "date_order", "skip_columns", "poll"};
  const auto with = [](std::vector<std::string> keys, const std::string& key) {
    keys.push_back(key);
    return keys;
  };
  static const std::vector<SourceKeys> sources{{"gfswave", {}, {"point", "depth_m", "since"}},
                                               {"gefswave", {}, {"point", "since"}},
                                               {"mop", {"point"}, {"since"}},
                                               {"openmeteo", {"model"}, {"latitude", "longitude", "depth_m"}},
                                               {"folder", {"path"}, with(of_files, "settle")},
                                               {"url", {}, with(of_files, "url*")},
                                               {"import", {}, {}}};
  return sources;
}

const SourceKeys& read_source(const Section& section) {
  const std::string wanted = replace_all(replace_all(lower(section.required_text("source")), "-", ""), "_", "");
  std::vector<std::string> names;
  for (const SourceKeys& source : model_sources()) {
    if (source.name == wanted) return source;
    names.push_back(source.name);
  }
  section.fail("source", unknown_name("model source", wanted, names));
}

void read_file_options(const Section& section, ModelConfig& model) {
  model.path = section.path("path").value_or("");
  model.url = section.secret("url").value_or("");
  if (model.source == "url" && !is_http_url(model.url))
    section.fail("url", "url must be given, and start with http:// or https://");
  model.hindcast = section.flag("hindcast").value_or(model.source == "import");
  model.poll = section.duration("poll").value_or(model.source == "folder" ? 1min : 30min);
  model.settle = section.duration("settle", 0s).value_or(model.settle);
  model.reading.bulk.skipped_columns = section.texts("skip_columns");
  model.reading.bulk.date_order =
      section.at("date_order", [&] { return date_order_named(section.text("date_order").value_or("")); });
  model.reading.hints.partitions_towards =
      section.at("directions", [&] { return means_towards(section.text("directions").value_or("from")); });
}

ErrorParts read_errors(const Section& section, const std::string& key) {
  const auto texts = section.texts(key);
  const auto systematic = parse_number(texts.front());
  const auto random = parse_number(texts.back());
  if (texts.size() != 2 || !systematic || !random)
    section.fail(key, key + " must be the systematic and the random limit, like [10, 15]");
  return {*systematic, *random};
}

}  // namespace

std::vector<ModelConfig> read_models(const Section& station_section, const StationId& station) {
  std::vector<ModelConfig> models;
  for (const Section& section : station_section.tables("model")) {
    const SourceKeys& source = read_source(section);
    std::vector<std::string> keys{"name", "source"};
    keys.insert(keys.end(), source.required.begin(), source.required.end());
    keys.insert(keys.end(), source.optional.begin(), source.optional.end());
    section.allow(keys);
    for (const auto& key : source.required) static_cast<void>(section.required_text(key));

    ModelConfig model;
    model.name = unique_name(section, models, &ModelConfig::name);
    section.at("name", [&] { check_model_name(model.name); });
    model.source = source.name;
    auto& hints = model.reading.hints;
    hints.point = model.reading.bulk.point = section.text("point").value_or("");
    const bool in_url = model.source == "gfswave" || model.source == "gefswave" || model.source == "mop";
    if (in_url && percent_encode(hints.point) != hints.point)
      section.fail("point", "point may hold only letters, digits, - and _");
    if (in_url && hints.point.empty() && station.provider == "ndbc") hints.point = upper(station.code);
    hints.near = read_position(section);
    hints.depth_m = section.number("depth_m", 0.1, 11000);
    model.reading.open_meteo_model = section.text("model").value_or("");
    read_file_options(section, model);
    model.since = read_since(section);
    models.push_back(std::move(model));
  }
  return models;
}

void read_validation(const Section& top, Config& config) {
  config.thin_forecasts_after = top.duration("thin_forecasts_after", Days{3}).value_or(config.thin_forecasts_after);
  const auto section = top.table("validation");
  if (!section) return;
  section->allow({"min_pairs", "class1", "class2", "class3"});
  config.min_pairs =
      static_cast<std::size_t>(section->number("min_pairs", 2, 1e6).value_or(static_cast<double>(config.min_pairs)));
  for (std::size_t i = 0; i < config.classes.size(); ++i) {
    const auto table = section->table(fmt::format("class{}", i + 1));
    if (!table) continue;
    std::vector<std::string> keys{"pairs_in_cell", "coverage_percent"};
    for (const Quantity quantity : validated_quantities) keys.push_back(name_of(quantity));
    table->allow(keys);
    ClassLimits& limits = config.classes[i];
    limits.pairs_in_cell = static_cast<std::size_t>(
        table->number("pairs_in_cell", 2, 1e6).value_or(static_cast<double>(limits.pairs_in_cell)));
    limits.coverage_percent = table->number("coverage_percent", 0, 100).value_or(limits.coverage_percent);
    for (const Quantity quantity : validated_quantities) {
      if (table->has(info(quantity).name)) limits.errors[quantity] = read_errors(*table, name_of(quantity));
    }
  }
}

}  // namespace buoyd
