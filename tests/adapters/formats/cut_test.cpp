#include "demo/dap2_server.h"
#include "demo/simulated_model.h"
#include "formats/file_reading.h"
#include "support/array_samples.h"
#include "support/model_samples.h"

namespace buoyd::test {
namespace {

const Time start = at("2024-01-01");

/// Nothing if the file is refused.
Batch read_as_user(const std::string& path) {
  Batch all;
  try {
    ReadOptions options;
    options.hints.point = "1";
    for (const FileReading& reading : plan_reading({path}, options).readings)
      reading.read([&](Batch batch) { append(all, std::move(batch)); });
  } catch (const InputError&) {
    return {};
  }
  return all;
}

bool is_part_of(const Values& part, const Values& whole) {
  Values merged = whole;
  merged.overlay(part);
  return merged == whole;
}

/// Whatever a cut file gives must be what the whole one gives for that time.
void check_every_cut(const std::string& bytes) {
  const TempDir dir;
  const Batch whole = read_as_user(dir.write("sample", bytes));
  REQUIRE(whole.records.size() + whole.reports.size() > 0);
  for (std::size_t length = 0; length < bytes.size(); ++length) {
    const Batch cut = read_as_user(dir.write("sample", bytes.substr(0, length)));
    bool faithful = true;
    for (const Record& record : cut.records) {
      const auto same = std::ranges::find(whole.records, record.time, &Record::time);
      faithful &= same != whole.records.end() && same->spectrum.density == record.spectrum.density &&
                  is_part_of(record.given, same->given);
    }
    for (const Sample& report : cut.reports) {
      const auto same = std::ranges::find(whole.reports, report.time, &Sample::time);
      faithful &= same != whole.reports.end() && is_part_of(report.values, same->values);
    }
    if (!faithful) FAIL("cut after " << length << " bytes, it gives values that the whole file does not");
  }
}

}  // namespace

TEST_CASE("NDBC text cut at every byte gives nothing false") {
  const auto records = seas(start, {2, 9, 3});
  check_every_cut(realtime_density(records));
  check_every_cut(yearly_density(records));
  check_every_cut(gzip(yearly_density(records)));
  check_every_cut(met_header + met_row(start, 12.5, "10.5") + met_row(start + 1h, 11.5));
}

TEST_CASE("model output cut at every byte gives nothing false") {
  check_every_cut(replay::SimulatedModel({1, "a"}, "A").spectra(start, 1, geometric_grid(0.08, 1.2, 4), 4));
  for (const auto& text : {bulletin(start, {12, 2}), compact_bulletin, ensemble_bulletin, partition_text, swan_spectra,
                           swan_frequency_spectra, open_meteo_reply(start, "[1.25, 1.5]")}) {
    check_every_cut(text);
  }
}

TEST_CASE("tables of SWAN and WAVEWATCH III cut at every byte give nothing false") {
  check_every_cut(swan_table);
  check_every_cut(ww3_frequency_tables);
  // A cut between two iterations leaves a whole file.
  check_every_cut(swan_iterations.substr(0, swan_iterations.find(" 2 iteration")));
}

TEST_CASE("a DAP2 reply as text cut at every byte gives nothing false") {
  check_every_cut(ndbc_weather_text_reply);
}

TEST_CASE("a mooring or a grid in NetCDF cut at every byte gives nothing false") {
  const TempDir dir;
  check_every_cut(read_file(netcdf_from(dir, "file.nc", GENERATE(mooring_cdl, model_grid_cdl))));
}

TEST_CASE("a DAP2 reply cut at every byte gives nothing false") {
  check_every_cut(replay::answer_dap2(CdipFile(seas(start, {2, 3})), ".dods", "", latest_time).body);
}

TEST_CASE("a NetCDF file cut at every byte gives nothing false") {
  const TempDir dir;
  check_every_cut(read_file(netcdf_from(dir, "buoy.nc", cdip_cdl, GENERATE("classic", "cdf5", "nc4"))));
}

}  // namespace buoyd::test
