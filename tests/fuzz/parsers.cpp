#include <cstdlib>
#include <map>

#include "arrays/dap2.h"
#include "arrays/dap2_text.h"
#include "arrays/time_units.h"
#include "formats/buoys/datawell.h"
#include "formats/buoys/spotter_api.h"
#include "formats/buoys/spotter_csv.h"
#include "formats/buoys/triaxys.h"
#include "formats/cdip.h"
#include "formats/cdip_catalog.h"
#include "formats/coops.h"
#include "formats/ndbc/arrays.h"
#include "formats/ndbc/met.h"
#include "formats/ndbc/spectra.h"
#include "formats/ndbc/station_lists.h"
#include "formats/open_meteo.h"
#include "formats/swan.h"
#include "formats/table.h"
#include "formats/tables/bulk_series.h"
#include "formats/tables/erddap.h"
#include "formats/tables/power.h"
#include "formats/ww3/ww3.h"
#include "rules/condition.h"
#include "spectrum/derive.h"
#include "text/decode.h"
#include "text/tar.h"

/// Any input must give a result or one of our own errors. BUOYD_FUZZ_TARGET picks the parsers.
namespace buoyd {
namespace {

const std::string source = "input";

template <class Parse>
void attempt(Parse parse) {
  try {
    static_cast<void>(parse());
  } catch (const Error&) {
    return;
  }
}

/// What a parser lets through must not break the arithmetic either.
void derive(const Batch& batch) {
  SeaStateCalculator deriver(std::nullopt);
  for (const Record& record : batch.records) static_cast<void>(deriver(record));
}

void feeds(const std::string& bytes) {
  const std::string text = decode_text(bytes);
  attempt([&] { derive(ndbc::join_spectra({ndbc::parse_band_table(text, source)})); });
  attempt([&] { return ndbc::parse_met(text, source); });
  attempt([&] { return ndbc::parse_station_table(text, source); });
  attempt([&] { return ndbc::parse_active_stations(text, source); });
  attempt([&] { return cdip::parse_catalog(text, source); });
  attempt([&] { return coops::parse_levels(text, source); });
  attempt([&] { derive(models::parse_open_meteo(text, source, "", {})); });
  models::PointOptions options;
  options.point = text.size() % 2 == 0 ? "1" : "";
  attempt([&] { derive(models::parse_swan_table(text, source, {options, {}})); });
  attempt([&] { derive(models::parse_ww3_frequency_tables(text, source, options)); });
  for (const auto parse :
       {&models::parse_ww3_spectra, &models::parse_bulletin, &models::parse_partition_text, &models::parse_swan})
    attempt([&] { derive(parse(text, source, options)); });
}

void buoy_files(const std::string& bytes) {
  const std::string text = decode_text(bytes);
  attempt([&] { derive(buoys::parse_spotter_reply(text, source).batch); });
  attempt([&] { derive(buoys::parse_spotter_csv(text, source)); });
  attempt([&] { derive(buoys::parse_datawell_spt(text, "buoy}2024-01-01T00h00Z.spt", "")); });
  attempt([&] { derive(buoys::parse_datawell_his(text, source, "")); });
  attempt([&] { derive(buoys::parse_triaxys(text, source, "")); });
}

void dap2(const std::string& bytes) {
  attempt([&] { return das_attribute(bytes, "wmo_id") + dap2_error(bytes).value_or(""); });
  attempt([&] { return parse_time_units(bytes, "").time_at(1); });
  attempt([&] {
    const Dap2TextReply reply(bytes, source);
    for (const DatasetFormat& format : dataset_formats()) {
      if (format.recognise(reply)) return format.read(reply, {}, &derive);
    }
  });
  attempt([&] {
    const Dap2Reply reply(bytes, source);
    (ndbc::holds_spectra(reply) ? &ndbc::read_spectra : &cdip::read_spectra)(reply, &derive);
  });
}

void csv(const std::string& bytes) {
  attempt([&] {
    for (const Batch& batch : tables::parse_bulk_series(decode_text(bytes), source, {})) derive(batch);
  });
  attempt([&] {
    const BulkOptions options{{}, {}, "a", bytes.size() % 2 == 0, {{"p", "measured_kw"}}, "Europe/Lisbon"};
    return tables::parse_bulk_series(bytes, source, options);
  });
  attempt([&] { return tables::erddap_error_message(bytes); });
  attempt([&] { return tables::parse_erddap_json(decode_text(bytes), source, {}); });
  attempt([&] { return tables::parse_power_matrix(decode_text(bytes), source, {}); });
  attempt([&] { return tables::parse_power_log(decode_text(bytes), source, {}); });
}

void tar(const std::string& bytes) {
  attempt([&] { return models::tar_members(bytes, source); });
}

void conditions(const std::string& bytes) {
  attempt([&] { return parse_condition(bytes); });
  attempt([&] { return std::pair{parse_period(bytes), parse_duration(bytes)}; });
}

}  // namespace
}  // namespace buoyd

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace buoyd;
  static const std::map<std::string, void (*)(const std::string&)> targets{
      {"feeds", &feeds}, {"buoys", &buoy_files}, {"dap2", &dap2},
      {"csv", &csv},     {"tar", &tar},          {"conditions", &conditions}};
  static const char* const name = std::getenv("BUOYD_FUZZ_TARGET");
  static const auto target = targets.at(name == nullptr ? "feeds" : name);
  target(std::string(data, size));
  return 0;
}
