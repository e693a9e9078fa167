#include "formats/table.h"

#include <array>

#include "arrays/dap2.h"
#include "arrays/netcdf_file.h"
#include "formats/cdip.h"
#include "formats/cf_reader.h"
#include "formats/coops.h"
#include "formats/ndbc/arrays.h"
#include "formats/ndbc/met.h"
#include "formats/open_meteo.h"
#include "formats/scratch_file.h"
#include "formats/swan.h"
#include "formats/tables/time_table.h"
#include "formats/ww3/ww3.h"
#include "text/bytes.h"
#include "text/decode.h"

namespace buoyd {
namespace {

void read_arrays(const Dataset& dataset, const Input& input, const BatchReceiver& receive) {
  if (cf::is_export(dataset)) return cf::read_export(dataset, receive);
  if (cdip::holds_spectra(dataset)) return cdip::read_spectra(dataset, receive);
  if (ndbc::holds_spectra(dataset)) return ndbc::read_spectra(dataset, receive);
  if (models::holds_ww3_spectra(dataset)) return models::read_ww3_spectra(dataset, input.options.hints, receive);
  dataset.fail("holds no wave spectra that buoyd knows: it looks for waveEnergyDensity, spectral_wave_density or efth");
}

void read_netcdf(const Input& input, const BatchReceiver& receive) {
  std::optional<ScratchFile> unpacked;
  if (is_gzip_file(input.path)) unpacked.emplace(input.bytes());
  read_arrays(NetcdfFile(unpacked ? unpacked->path() : input.path, input.name), input, receive);
}

void read_dap2(const Input& input, const BatchReceiver& receive) {
  read_arrays(Dap2Reply(input.bytes(), input.name), input, receive);
}

bool is_ndbc_weather(std::string_view text) {
  const auto header = ndbc::find_header(ndbc::with_spaces_between_fields(std::string(text)));
  return header && ndbc::is_met(*header);
}

void read_ndbc_weather(const Input& input, const BatchReceiver& receive) {
  receive(ndbc::parse_met(ndbc::with_spaces_between_fields(input.text()), input.name));
}

template <Batch (*Parse)(std::string_view, const std::string&, const models::Hints&)>
void read_model(const Input& input, const BatchReceiver& receive) {
  receive(Parse(input.text(), input.name, input.options.hints));
}

void read_open_meteo(const Input& input, const BatchReceiver& receive) {
  receive(models::parse_open_meteo(input.text(), input.name, input.options.open_meteo_model, input.options.hints));
}

void read_coops(const Input& input, const BatchReceiver& receive) {
  Batch batch = coops::parse_levels(input.text(), input.name);
  batch.remarks.push_back(input.name + ": states neither unit nor zone; taking metres and UTC");
  receive(std::move(batch));
}

void read_csv(const Input& input, const BatchReceiver& receive) {
  receive(tables::parse_bulk_series(input.text(), input.name, input.options.bulk));
}

const std::array formats{
    Format{"NetCDF", true, &is_netcdf, &read_netcdf},
    Format{"DAP2 replies", true, &is_dap2, &read_dap2},
    Format{"NDBC weather", false, &is_ndbc_weather, &read_ndbc_weather},
    Format{"WAVEWATCH III spectra", false, &models::is_ww3_spectra, &read_model<models::parse_ww3_spectra>},
    Format{"bulletins", false, &models::is_bulletin, &read_model<models::parse_bulletin>},
    Format{"partition text", false, &models::is_partition_text, &read_model<models::parse_partition_text>},
    Format{"SWAN spectra", false, &models::is_swan, &read_model<models::parse_swan>},
    Format{"CO-OPS JSON", false, &coops::is_reply, &read_coops},
    Format{"Open-Meteo JSON", false, &models::is_open_meteo, &read_open_meteo},
    Format{"CSV with a time column", false, &tables::TimeTable::recognise, &read_csv},
};

}  // namespace

std::string Input::bytes() const {
  return gunzip(read_file(path), name);
}

std::string Input::text() const {
  return decode_text(bytes());
}

bool has_finer_twin(std::filesystem::path file) {
  std::error_code unreadable;
  return file.extension() == ".cbull" && std::filesystem::exists(file.replace_extension(".bull"), unreadable);
}

const Format& format_of(const Input& input) {
  const std::string bytes = read_file_start(input.path, sniffed_bytes);
  const std::string text = decode_text(bytes);
  std::string names = "NDBC spectra";
  for (const Format& format : formats) {
    if (format.recognise(format.binary ? bytes : text)) return format;
    names.append(", ").append(format.name);
  }
  refuse_empty_or_html(text, input.name);
  throw InputError(input.name + ":1: not a format that buoyd reads; it reads " + names);
}

}  // namespace buoyd
