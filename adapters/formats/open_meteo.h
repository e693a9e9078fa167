#pragma once

#include "formats/common/model_output.h"

/// Open-Meteo's marine forecasts, for any point. Its data is CC BY 4.0.
namespace buoyd::models {

/// `wave_period` is Tp for the GFS models and Te for the others, so without `model` it is left out.
[[nodiscard]] Batch parse_open_meteo(std::string_view text, const std::string& source, const std::string& model,
                                     const PointOptions& options);

}  // namespace buoyd::models
