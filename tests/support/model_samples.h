#pragma once

#include "support/samples.h"

/// Made-up model output.
namespace buoyd::test {

/// Hourly rows from the cycle on, each one swell of 10 s going towards 291 degrees. A height of 0 leaves the row blank.
std::string bulletin(Time cycle, const std::vector<double>& heights, const std::string& point = "46050");

std::string tar_of(const std::map<std::string, std::string>& members);

extern const std::string compact_bulletin;
extern const std::string ensemble_bulletin;
extern const std::string partition_text;
/// Two points and two times, of which the last block is `ZERO`.
extern const std::string swan_spectra;
extern const std::string swan_frequency_spectra;
extern const std::string ww3_cdl;
std::string open_meteo_reply(Time first, const std::string& heights);

}  // namespace buoyd::test
