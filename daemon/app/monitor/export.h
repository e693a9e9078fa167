#pragma once

#include <optional>
#include <string>

#include "app/common/query_context.h"
#include "app/common/record_table.h"
#include "validation/pairs.h"

namespace buoyd {

struct ExportRequest {
  Station station;
  Period period{};
  std::optional<std::string> model{};  ///< Its output in place of the buoy's.
  LeadBin leads = LeadBin::all();
  std::optional<Time> cycle{};
  bool with_spectra = false;
  bool with_device = false;
  bool reports = false;  ///< Wind, weather, levels and currents in place of sea states.
};

/// Throws NotFound for a model or a run that is not there. Call it before emptying the file that is to be written.
void check_export(const QueryContext& context, const ExportRequest& request);
void export_text(const QueryContext& context, const ExportRequest& request, OutputFormat format,
                 const RecordWriter::Output& output);
/// Always with the spectra, and for a buoy with its reports.
void export_netcdf(const QueryContext& context, const ExportRequest& request, const std::string& file);

}  // namespace buoyd
