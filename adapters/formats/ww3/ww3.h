#pragma once

#include "formats/common/model_output.h"

/// WAVEWATCH III's point output, as GFS-Wave and users' own runs write it.
namespace buoyd::models {

/// The file names no cycle. One that spans no more than a forecast does is taken to start at its cycle.
[[nodiscard]] Batch parse_ww3_spectra(std::string_view text, const std::string& source, const PointOptions& options);

/// `.bull`, `.cbull` and the GEFS-Wave ensemble's bulletin.
[[nodiscard]] Batch parse_bulletin(std::string_view text, const std::string& source, const PointOptions& options);

[[nodiscard]] Batch parse_partition_text(std::string_view text, const std::string& source, const PointOptions& options);

/// The tables of one-dimensional spectra that `ww3_outp` prints.
[[nodiscard]] Batch parse_ww3_frequency_tables(std::string_view text, const std::string& source,
                                               const PointOptions& options);

}  // namespace buoyd::models
