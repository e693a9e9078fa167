#include "support/process.h"

namespace buoyd::test {
namespace {

/// One of the archives of real forecasts, imported.
struct ImportedArchive {
  ImportedArchive(const std::string& site, double limit_m)
      : job{"--when", fmt::format("hm0_m < {}", limit_m), "--duration", "12h"} {
    const std::string folder = real("data/archives/" + site);
    buoyd_ok(Words{"import", folder + "/observed.csv.gz"} + where);
    buoyd_ok(Words{"import", "--model", "gefs", folder + "/forecast.csv.gz"} + where);
  }
  [[nodiscard]] Json ask(const Words& command) const {
    return buoyd(command + where + job + Words{"--format", "json"}).json();
  }

  TempDir dir;
  Words where{"--db", dir / "db", "--station", "local:site"};
  Words job;
};

}  // namespace

TEST_CASE("on four real archives the chances beat the baseline and hold as often as stated", "[real]") {
  NEEDS_REAL_DATA()
  double jobs = 0;
  double squares = 0;
  double confident = 0;
  double excess = 0;
  std::map<std::string, double> windows;
  std::map<std::string, double> window_excess;
  std::map<double, double> excess_by_bin;
  for (const auto& [site, limit_m] :
       {std::pair{"vitoria", 1.75}, {"fortaleza", 2.0}, {"itajai", 2.5}, {"santos", 2.5}}) {
    const ImportedArchive archive(site, limit_m);
    const Json result = archive.ask({"backtest"});
    CHECK(result["messages_per_day"] <= 2);
    jobs += result["jobs"].get<double>();
    squares += result["jobs"].get<double>() * result["brier"].get<double>();
    for (const Json& bin : result["reliability"]) {
      const double count = bin["jobs"];
      const double over = count * (bin["mean_chance"].get<double>() - bin["held_share"].get<double>());
      excess_by_bin[bin["from"]] += over;
      confident += bin["from"] == 0.9 ? count : 0;
      excess += bin["from"] == 0.9 ? over : 0;
    }
    for (const auto& [alpha, whole] : {std::pair{"usual", result["windows_90"]},
                                       {"0.7", archive.ask({"backtest", "--alpha", "0.7"})["windows_90"]}}) {
      const double count = whole["windows"];
      windows[alpha] += count;
      if (count > 0) window_excess[alpha] += count * (whole["stated"].get<double>() - whole["held"].get<double>());
    }
  }
  double calibration_error = 0;
  for (const auto& [bin, over] : excess_by_bin) calibration_error += std::abs(over) / jobs;
  CHECK(jobs == within(64549, 0.02));
  CHECK(squares / jobs <= 0.1038);
  CHECK(calibration_error <= 0.02);
  CHECK(excess / confident == near(0, 0.02));
  CHECK(windows["usual"] > 100);
  CHECK(windows["0.7"] > 900);
  for (const auto& [alpha, count] : windows) {
    CAPTURE(alpha);
    CHECK(window_excess[alpha] / count == near(0, 0.03));
  }
}

TEST_CASE("a backtest's chances are those that a database of only the past gives", "[real]") {
  NEEDS_REAL_DATA()
  const auto [site, asked] =
      GENERATE(std::pair{"vitoria", "2016-08-10T09:00:00Z"}, std::pair{"santos", "2016-02-20T09:00:00Z"});
  const Json rows = ImportedArchive(site, 2).ask({"backtest", "--from", "2016-01", "--to", "2016-08"})["job_rows"];
  const TempDir dir;
  std::string past = "cycle,time,hm0_m\n";
  const std::string file = real(std::string("data/archives/") + site + "/forecast.csv.gz");
  const std::string all = gunzip(read_file(file), file);
  for (const std::string_view line : split(all, '\n')) {
    if (line.starts_with("20") && line.substr(0, 20) <= asked) past += std::string(line) + "\n";
  }
  const Words where{"--db", dir / "db", "--station", "local:site", "--now", asked};
  buoyd_ok(Words{"import", real(std::string("data/archives/") + site + "/observed.csv.gz")} + where);
  buoyd_ok(Words{"import", "--model", "gefs", dir.write("past.csv", past)} + where);
  const Json answer =
      buoyd(Words{"windows", "--when", "hm0_m < 2", "--duration", "12h", "--format", "json"} + where).json();
  std::map<std::string, Json> chances;
  for (const Json& start : answer["activities"][0]["starts"]) chances[start["start"]] = start["chance"];
  int compared = 0;
  for (const Json& row : rows) {
    if (row["asked"] != asked) continue;
    CHECK(row["chance"] == chances.at(row["start"]));
    ++compared;
  }
  // Of the 24 starts, those with a gap in the record are not scored.
  CHECK(compared > 12);
}

TEST_CASE("the real Vitoria model times 0.8, 1 and 1.25 gives the same chances", "[real]") {
  NEEDS_REAL_DATA()
  const std::string file = real("data/archives/vitoria/forecast.csv.gz");
  const auto rows = csv_rows(gunzip(read_file(file), file));
  std::vector<Json> starts;
  for (const double factor : {1.0, 0.8, 1.25}) {
    const TempDir dir;
    std::string scaled = "cycle,time,hm0_m\n";
    for (const CsvRow& row : rows)
      scaled += fmt::format("{},{},{}\n", row.at("cycle"), row.at("time"), factor * std::stod(row.at("hm0_m")));
    const Words where{"--db", dir / "db", "--station", "local:site"};
    buoyd_ok(Words{"import", real("data/archives/vitoria/observed.csv.gz")} + where);
    buoyd_ok(Words{"import", "--model", "gefs", dir.write("scaled.csv", scaled)} + where);
    const Words ask{"windows",  "--when", "hm0_m < 1.75", "--duration",       "12h",
                    "--format", "json",   "--now",        "2017-03-10T14:00Z"};
    starts.push_back(buoyd(ask + where).json()["activities"][0]["starts"]);
    for (std::size_t i = 0; i < 200; ++i)
      CHECK(starts.back().at(i)["chance"].get<double>() == near(starts[0][i]["chance"], 0.003));
  }
}

}  // namespace buoyd::test
