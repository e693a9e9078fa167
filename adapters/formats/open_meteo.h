#pragma once

#include <memory>

#include "formats/model_output.h"
#include "sources/feed.h"

/// Open-Meteo's marine forecasts, for any point. Its data is CC BY 4.0.
namespace buoyd::models {

[[nodiscard]] bool is_open_meteo(std::string_view first_text);

/// `wave_period` is Tp for the GFS models and Te for the others, so without `model` it is left out.
[[nodiscard]] Batch parse_open_meteo(std::string_view text, const std::string& source, const std::string& model,
                                     const Hints& hints);

struct OpenMeteoPoint {
  std::string root_url;
  std::string api_key;
  std::string model;
  std::optional<Position> position;  ///< Nothing: the station's.
};

[[nodiscard]] std::unique_ptr<Feed> open_meteo_feed(OpenMeteoPoint source);

}  // namespace buoyd::models
