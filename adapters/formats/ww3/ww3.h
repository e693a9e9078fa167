#pragma once

#include "arrays/dataset.h"
#include "formats/model_output.h"

/// WAVEWATCH III's point output, as GFS-Wave and users' own runs write it.
namespace buoyd::models {

[[nodiscard]] bool is_ww3_spectra(std::string_view first_text);
/// The file names no cycle. One that spans no more than a forecast does is taken to start at its cycle.
[[nodiscard]] Batch parse_ww3_spectra(std::string_view text, const std::string& source, const Hints& hints);

/// `.bull`, `.cbull` and the GEFS-Wave ensemble's bulletin.
[[nodiscard]] bool is_bulletin(std::string_view first_text);
[[nodiscard]] Batch parse_bulletin(std::string_view text, const std::string& source, const Hints& hints);

[[nodiscard]] bool is_partition_text(std::string_view first_text);
[[nodiscard]] Batch parse_partition_text(std::string_view text, const std::string& source, const Hints& hints);

[[nodiscard]] bool holds_ww3_spectra(const Dataset& dataset);
void read_ww3_spectra(const Dataset& dataset, const Hints& hints, const BatchReceiver& receive);

}  // namespace buoyd::models
