#include "app/forecast/models.h"

#include <fmt/format.h>

#include "base/strings.h"

namespace buoyd {

std::vector<std::string> models_of(const QueryContext& context, const Station& station) {
  std::vector<std::string> names;
  for (const ModelConfig& model : station.config.models) names.push_back(model.name);
  for (std::string& name : store::model_names(context.database, station.key)) {
    if (std::ranges::find(names, name) == names.end()) names.push_back(std::move(name));
  }
  return names;
}

store::ModelKey model_named(const QueryContext& context, const Station& station, const std::string& name) {
  const auto names = models_of(context, station);
  if (std::ranges::find(names, name) == names.end())
    throw NotFound(fmt::format("{}: {}", station.id, unknown_name("model", name, names)));
  return {station.key, name};
}

}  // namespace buoyd
