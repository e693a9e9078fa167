#include "demo/dap2_server.h"
#include "demo/simulated_model.h"
#include "support/array_samples.h"
#include "support/buoy_samples.h"
#include "support/model_samples.h"

namespace buoyd::test {

// Hidden: scripts/fuzz runs it, to fill a folder for each target.
TEST_CASE("the samples are written out as seeds", "[.seeds]") {
  const Time start = at("2024-01-01");
  const auto records = seas(start, {2, 3});
  const Record small = directional_sea(start, {{}}, geometric_grid(0.08, 1.2, 3));
  const std::map<std::string, Words> seeds{
      {"feeds",
       {realtime_density(records), yearly_density(records), met_header + met_row(start, 12.5, "1.5"),
        replay::SimulatedModel({1, "a"}, "A").spectra(start, 1, geometric_grid(0.08, 1.2, 4), 4),
        bulletin(start, {1, 2}), compact_bulletin, ensemble_bulletin, partition_text, swan_spectra,
        swan_frequency_spectra, open_meteo_reply(start, "[1.25, 1.5]"), swan_table, swan_iterations,
        ww3_frequency_tables, R"({"data": [{"t": "2024-01-10 00:00", "v": "1.798"}]})",
        R"({"error": {"message": "No data was found"}})", "46999|N|buoy||<b>Bay</b> (997)||10.5 S 120.25 E|P||\n",
        R"(<stations><station id="1" lat="2" lon="3" name="a"/></stations>)"}},
      {"buoys",
       {dump({{"data",
               {{"waves", Json::array({spotter_waves_entry(start + 1h, 2)})},
                {"frequencyData", Json::array({spotter_frequency_entry(small)})}}}}),
        spotter_csv_of({small}, false), spotter_csv_of({small}, true),
        datawell_spt_of(directional_sea(start, {{}}, waverider_grid())), datawell_his_rows, triaxys_nondirspec,
        triaxys_dirspec}},
      {"dap2",
       {replay::answer_dap2(CdipFile(records), ".dods", "", latest_time).body,
        R"(Error { code = 404; message = "no"; };)", ndbc_weather_text_reply, "days since 1-1-1 0:0:0.0 -6:00"}},
      {"csv",
       {"time,hm0_m,te_s,qc\n2024-01-01T00:00Z,1.5,9,1\n",
        "Title\n\nDate;Time;\"Hs (ft)\";Tp\n;;ft;s\n13.01.2024;1:00 PM;1,5;9\n",
        "Hs\\Te,6,8,10\n0.5,,2.5,3\n1.5,10,20,\n", "Date,Hour,Power (kW)\n2024-01-01,3,12.5\n",
        // NOLINTNEXTLINE(bugprone-suspicious-missing-comma): one file, a line at a time
        "Units: feet\nTime zone: UTC+10\nstation,time,Hs,Hs_qc,p (W)\na,2022-10-30 01:00,5,1,-20\nb,2022-10-30 "
        "01:00,5,4,1\n"
        "time (days since 1950-01-01),lat,lon,h1/3,cycle\n27000.5,50,1,1.5,2023-12-04\n",
        R"({"table": {"columnNames": ["time", "hs"], "columnUnits": ["UTC", "m"], "rows": [["2024-01-01", 1.5]]}})",
        "year\tmonth\tday\thour\tcurrent_speed\tdirection\n2024\t1\t2\t3\t1\t90\n"}},
      {"tar", {tar_of({{"./a.bull", "one"}, {"b", std::string(600, 'x')}})}},
      {"conditions",
       {"hm0_m > 4 and mean(j_kw_m, 24h) <= 40", "age > 3h", "ratio(j_kw_m, gfs, 30d) > 1.2", "2024-01-01T00:00+01:30",
        "1h30m"}}};
  for (const auto& [target, samples] : seeds) {
    fs::create_directories(target);
    for (std::size_t i = 0; i < samples.size(); ++i) write_file(fmt::format("{}/seed-{}", target, i), samples[i]);
  }
}

}  // namespace buoyd::test
