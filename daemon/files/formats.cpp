#include "files/formats.h"

#include <array>

#include "arrays/dap2.h"
#include "arrays/netcdf_file.h"
#include "cdip/records.h"
#include "files/scratch_file.h"
#include "ndbc/arrays.h"
#include "ndbc/met.h"
#include "text/bytes.h"
#include "text/decode.h"

namespace buoyd {
namespace {

void read_arrays(const Dataset& dataset, const BatchReceiver& receive) {
  if (cdip::holds_spectra(dataset)) return cdip::read_spectra(dataset, receive);
  if (ndbc::holds_spectra(dataset)) return ndbc::read_spectra(dataset, receive);
  dataset.fail("holds no wave spectra that buoyd knows: it looks for waveEnergyDensity or spectral_wave_density");
}

void read_netcdf(const Input& input, const BatchReceiver& receive) {
  std::optional<ScratchFile> unpacked;
  if (is_gzip_file(input.path)) unpacked.emplace(input.bytes());
  read_arrays(NetcdfFile(unpacked ? unpacked->path() : input.path, input.name), receive);
}

bool is_ndbc_weather(std::string_view /*bytes*/, std::string_view text) {
  const auto header = ndbc::find_header(ndbc::with_spaces_between_fields(std::string(text)));
  return header && ndbc::is_met(*header);
}

const std::array formats{
    Format{"NetCDF", [](std::string_view bytes, std::string_view) { return is_netcdf(bytes); }, &read_netcdf},
    Format{"DAP2 replies", [](std::string_view bytes, std::string_view) { return is_dap2(bytes); },
           [](const Input& input, const BatchReceiver& receive) {
             read_arrays(Dap2Reply(input.bytes(), input.name), receive);
           }},
    Format{"NDBC weather", &is_ndbc_weather,
           [](const Input& input, const BatchReceiver& receive) {
             receive(ndbc::parse_met(ndbc::with_spaces_between_fields(input.text()), input.name));
           }},
};

}  // namespace

std::string Input::bytes() const {
  return gunzip(read_file(path), name);
}

std::string Input::text() const {
  return decode_text(bytes());
}

const Format* find_format(const std::string& first_bytes) {
  const std::string first_text = decode_text(first_bytes);
  for (const Format& format : formats) {
    if (format.recognise(first_bytes, first_text)) return &format;
  }
  return nullptr;
}

std::string format_names() {
  std::string names = "NDBC spectra";
  for (const Format& format : formats) names.append(", ").append(format.name);
  return names;
}

}  // namespace buoyd
