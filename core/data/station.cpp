#include "data/station.h"

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"

namespace buoyd {
namespace {

bool made_of(std::string_view text, std::string_view alphabet, std::size_t least, std::size_t most) {
  return text.size() >= least && text.size() <= most && text.find_first_not_of(alphabet) == std::string_view::npos;
}

}  // namespace

StationId parse_station_id(std::string_view text) {
  const std::string lowered = lower(trim(text));
  const auto colon = lowered.find(':');
  std::string code(trim(colon == std::string::npos ? lowered : std::string_view(lowered).substr(colon + 1)));
  const bool fits_cdip = made_of(code, "0123456789", 1, 3);
  const bool fits_ndbc = made_of(code, "0123456789abcdefghijklmnopqrstuvwxyz", 4, 7);
  const bool fits_local = made_of(code, "0123456789abcdefghijklmnopqrstuvwxyz_-.", 1, 64);

  std::string provider = fits_cdip ? "cdip" : fits_ndbc ? "ndbc" : "local";
  if (colon != std::string::npos) provider = trim(std::string_view(lowered).substr(0, colon));
  if (provider == "cdip" && fits_cdip) return {provider, std::string(3 - code.size(), '0') + code};
  if ((provider == "ndbc" && fits_ndbc) || (provider == "local" && fits_local)) return {provider, code};
  throw UsageError(fmt::format("{} is not a station id; write ndbc:46050, cdip:139, or local:NAME for your own buoy",
                               excerpt(text)));
}

}  // namespace buoyd
