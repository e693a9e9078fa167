#include "sources/station_ids.h"

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"

namespace buoyd {

bool is_code(std::string_view text, std::string_view alphabet, std::size_t shortest, std::size_t longest) {
  return text.size() >= shortest && text.size() <= longest &&
         text.find_first_not_of(alphabet) == std::string_view::npos;
}

StationId parse_station_id(std::string_view text) {
  const std::string lowered = lower(trim(text));
  const auto colon = lowered.find(':');
  const bool bare = colon == std::string::npos;
  const std::string_view provider = trim(std::string_view(lowered).substr(0, colon));
  const std::string code(trim(std::string_view(lowered).substr(bare ? 0 : colon + 1)));
  for (const Source& source : sources()) {
    if (!source.stations || (!bare && provider != source.name)) continue;
    if (const auto stored_code = source.stations->parse_code(code)) return {source.name, *stored_code};
  }
  if ((bare || provider == "local") && is_code(code, std::string(code_digits_and_letters) + "_-.", 1, 64))
    return {"local", code};

  std::string examples;
  for (const Source& source : sources()) {
    if (source.stations) examples += fmt::format("{}:{}, ", source.name, source.stations->example_code);
  }
  throw UsageError(
      fmt::format("{} is not a station id; write {}or local:NAME for your own buoy", excerpt(text), examples));
}

const Source* source_of(const StationId& station) {
  for (const Source& source : sources()) {
    if (source.stations && source.name == station.provider) return &source;
  }
  return nullptr;
}

const StationProvider& provider_of(const StationId& station) {
  static const StationProvider local;
  const Source* source = source_of(station);
  return source == nullptr ? local : *source->stations;
}

std::string wmo_id_of(const StationId& station, const std::string& stated) {
  const StationProvider& provider = provider_of(station);
  if (provider.codes_are_wmo_ids) return station.code;
  const auto known = provider.known_wmo_ids.find(station.code);
  return stated.empty() && known != provider.known_wmo_ids.end() ? known->second : stated;
}

}  // namespace buoyd
