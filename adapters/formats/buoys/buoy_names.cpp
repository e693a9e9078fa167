#include "formats/buoys/buoy_names.h"

#include "base/strings.h"
#include "formats/buoys/spotter_api.h"
#include "formats/buoys/spotter_csv.h"

namespace buoyd::buoys {

std::set<std::string> buoys_named_by(const Input& input, std::string_view start) {
  try {
    if (const std::string id = spotter_id_in_reply(input, start); !id.empty()) return {lower(id)};
    if (auto ids = spotter_ids_in_csv(input, start); !ids.empty()) return ids;
  } catch (const InputError&) {
    // The reading itself will refuse the file, and say why.
    return {};
  }
  const std::string name = replace_all(lower(input.path.filename().string()), "%7d", "}");
  // The dashboard names a download after its buoy.
  if (name.starts_with("spot-") && contains(name, "_")) return {name.substr(0, name.find('_'))};
  // Datawell's software adds a dollar to the name for a spectrum that it has computed itself.
  const std::string station = replace_all(name.substr(0, name.find('}')), "$", "");
  return contains(name, "}") && !station.empty() ? std::set{station} : std::set<std::string>{};
}

}  // namespace buoyd::buoys
