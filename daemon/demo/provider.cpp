#include "demo/provider.h"

#include "base/strings.h"
#include "formats/common/model_output.h"

namespace buoyd::replay {

std::optional<Time> published_cycle(std::string_view path, Time now) {
  const auto parts = split(path, '/');
  if (parts.size() < 4 || !contains(parts[1], "fs.")) return std::nullopt;
  const auto cycle = parse_time(std::string(split(parts[1], '.').back()) + " " + std::string(parts[2]));
  return cycle && *cycle + models::usual_delay <= now ? cycle : std::nullopt;
}

}  // namespace buoyd::replay
