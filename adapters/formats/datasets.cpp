#include <optional>

#include <fmt/format.h>

#include "arrays/dap2.h"
#include "arrays/netcdf_file.h"
#include "base/strings.h"
#include "formats/common/scratch_file.h"
#include "formats/table.h"
#include "text/bytes.h"

namespace buoyd {

namespace {

void read_arrays(const Dataset& dataset, const Input& input, const BatchReceiver& receive) {
  std::vector<std::string> variables;
  for (const DatasetFormat& format : dataset_formats()) {
    if (format.recognise(dataset)) return format.read(dataset, input.options, receive);
    if (!format.variable.empty()) variables.emplace_back(format.variable);
  }
  dataset.fail(fmt::format("holds no wave spectra that buoyd knows: it looks for {} or {}",
                           join({variables.begin(), variables.end() - 1}, ", "), variables.back()));
}

void read_netcdf(const Input& input, const BatchReceiver& receive) {
  std::optional<ScratchFile> unpacked;
  if (is_gzip_file(input.path)) unpacked.emplace(input.bytes());
  read_arrays(NetcdfFile(unpacked ? unpacked->path() : input.path, input.name), input, receive);
}

void read_dap2(const Input& input, const BatchReceiver& receive) {
  read_arrays(Dap2Reply(input.bytes(), input.name), input, receive);
}

}  // namespace

Format netcdf_format() {
  return {.name = "NetCDF", .binary = true, .recognise = &is_netcdf, .read = &read_netcdf};
}

Format dap2_format() {
  return {.name = "DAP2 replies", .binary = true, .recognise = &is_dap2, .read = &read_dap2};
}

}  // namespace buoyd
