#include <fmt/format.h>

#include "base/strings.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "study/report.h"
#include "study/topics.h"
#include "text/bytes.h"

namespace buoyd {
namespace {

const Option hindcast{"--model", "NAME",
                      "Assess this model's stored hindcast, not the buoy; for coast, may be repeated", true};

/// Each belongs to the topics that list it.
std::vector<Option> topic_options() {
  return {{"--cell", "HM0,TE", "scatter: the sea whose spectrum and surface to give (default: the most energetic)"},
          {"--seed", "N", "scatter, clusters: for the random numbers (default: 1)"},
          {"--long-from", "TIME", "typicality: the start of the longer period (default: the record's)"},
          {"--long-to", "TIME", "typicality: its end"},
          {"--quantity", "NAME", "typicality: what to compare (default: j_kw_m)"},
          {"--sea-state", "DURATION", "contours: how long one sea state lasts (default: 1h)"},
          {"--region", "NAME", "coast: the stations of this region"},
          {"--length", "KM", "coast: the length that each point stands for (default: from their spacing)"},
          {"--matrix", "FILE", "production: a power matrix in CSV (default: the station's device)"},
          {"--matrix-period", "NAME", "production: te or tp, for a matrix that does not say"},
          {"--rated", "KW", "production: the rated power (default: the matrix's largest)"},
          {"--log", "FILE", "production: a CSV of times and measured power"},
          {"--date-order", "ORDER", "production: dmy or mdy, for dates in the log that could be either"},
          {"--diameter", "M", "small-wec: the device's; may be repeated (default: 1, 2, 5 and 10)", true},
          {"--activity", "NAME", "windows: only this one of the config's activities"},
          {"--when", "CONDITION", "windows: other limits, such as 'hm0_m < 1.5 and tp_s > 8'"},
          {"--duration", "DURATION", "windows: how long the work takes, such as 12h"},
          {"--hub-height", "M", "wind: the turbine's (default: 100)"},
          {"--iref", "SHARE", "wind: the reference turbulence intensity (default: 0.12)"},
          {"--clusters", "N", "clusters: how many (default: by elbow and silhouette)"}};
}

std::optional<std::size_t> whole_number(const Arguments& arguments, const std::string& name, double lowest,
                                        double highest) {
  const auto value = arguments.number(name, lowest, highest);
  if (value && *value != std::floor(*value)) throw UsageError(name + " must be a whole number");
  return value ? std::optional{static_cast<std::size_t>(*value)} : std::nullopt;
}

SeaCell cell_named(const std::string& text) {
  const auto parts = split(text, ',');
  const auto height = parse_number(parts.front());
  const auto period = parse_number(parts.back());
  if (parts.size() != 2 || !(height >= 0) || !(period >= 0))
    throw UsageError("--cell must be a height and an energy period, like 2.5,9, not " + excerpt(text));
  return SeaCell::at(*height, *period);
}

/// The first of the models that has one there.
std::optional<std::string> hindcast_at(const Session& session, const Station& station,
                                       const std::vector<std::string>& models) {
  for (const std::string& model : models) {
    if (store::find_run(session.scope().database, {station.key, model}, std::nullopt)) return model;
  }
  return std::nullopt;
}

StudyOptions options_from(const Arguments& arguments, const Session& session, const Station& station) {
  StudyOptions chosen;
  chosen.period = arguments.period();
  chosen.coast_models = arguments.all("--model");
  chosen.model = hindcast_at(session, station, chosen.coast_models).value_or(arguments.text("--model"));
  chosen.long_period = arguments.period("--long-from", "--long-to");
  chosen.quantity = quantity_named(arguments.text("--quantity", "j_kw_m"));
  if (arguments.has("--cell")) chosen.cell = cell_named(arguments.text("--cell"));
  chosen.seed = whole_number(arguments, "--seed", 0, 1e15).value_or(chosen.seed);
  chosen.sea_state = arguments.duration("--sea-state").value_or(chosen.sea_state);
  if (chosen.sea_state < 10min || chosen.sea_state > 24h) throw UsageError("--sea-state must be from 10m to 24h");
  chosen.length_km = arguments.number("--length", 0.001, 40000);
  if (arguments.has("--matrix")) {
    const std::filesystem::path file = arguments.text("--matrix");
    chosen.matrix = tables::read_power_matrix(file, tables::matrix_period_named(arguments.text("--matrix-period")));
    chosen.matrix_name = "the matrix in " + file.filename().string();
  }
  chosen.rated_kw = arguments.number("--rated", 0.001, 1e6);
  if (arguments.has("--log"))
    chosen.log = tables::read_power_log(arguments.text("--log"), date_order_named(arguments.text("--date-order")));
  for (const std::string& text : arguments.all("--diameter"))
    chosen.diameters_m.push_back(*Arguments{{{"--diameter", {text}}}}.number("--diameter", 0.05, 100));
  if (arguments.has("--activity") || arguments.has("--when") || arguments.has("--duration")) {
    chosen.activities = activities_from(arguments, session.scope().config, station);
    if (chosen.activities.empty()) throw UsageError("--duration needs limits to go with it; add --when");
  }
  chosen.hub_height_m = arguments.number("--hub-height", 1, 500).value_or(chosen.hub_height_m);
  chosen.reference_turbulence = arguments.number("--iref", 0.01, 0.5).value_or(chosen.reference_turbulence);
  chosen.clusters = whole_number(arguments, "--clusters", 2, 50);
  return chosen;
}

/// For a topic that spans stations: those named, those of the region, or all.
std::vector<Station> stations_along(const Arguments& arguments, const Session& session) {
  auto stations = session.stations(arguments);
  const auto models = arguments.all("--model");
  std::erase_if(stations, [&](const Station& station) {
    return (arguments.has("--region") && station.config.region != arguments.text("--region")) ||
           (!models.empty() && !hindcast_at(session, station, models));
  });
  if (stations.empty())
    throw NotFound(
        "no station is in that region and has that hindcast; see region in the config, and `buoyd import --model`");
  return stations;
}

int run_assess(const Arguments& arguments) {
  const Topic& topic = topic_named(arguments.text("TOPIC"));
  const auto accepted = words(topic.options);
  for (const Option& option : topic_options()) {
    if (arguments.has(option.name) && std::ranges::count(accepted, option.name) == 0)
      throw UsageError(fmt::format("{} does not apply to {}", option.name, topic.name));
  }
  std::ignore = output_format_named(arguments.text("--format", "table"));
  const bool spans_stations = std::ranges::count(accepted, "--region") > 0;
  if (!spans_stations && (arguments.all("--station").size() != 1 || arguments.all("--model").size() > 1))
    throw UsageError(fmt::format("{} takes one --station, and at most one --model", topic.name));
  const Session session(arguments);
  const auto stations = spans_stations ? stations_along(arguments, session) : std::vector{session.station()};
  StudyOptions chosen = options_from(arguments, session, stations.front());
  if (spans_stations && arguments.all("--station").size() != 1) chosen.coast_stations = stations;
  Study study(session.scope(), stations.front(), std::move(chosen));
  print(finding_document(topic, assess(topic, study)), arguments);
  return 0;
}

int run_report(const Arguments& arguments) {
  const Session session(arguments);
  const Station station = session.station();
  Study study(session.scope(), station, options_from(arguments, session, station));
  const std::string html = report_html(study);
  if (arguments.text("--out") == "-") {
    print(html);
  } else {
    write_file(arguments.text("--out"), html);
    remark(fmt::format("Wrote {}; open it in a browser, which can also print it.", arguments.text("--out")));
  }
  return 0;
}

}  // namespace

Command assess_command() {
  std::vector<std::string> names;
  for (const Topic& topic : topics()) names.emplace_back(topic.name);
  std::vector<Option> all{{"TOPIC", "", "One of " + join(names, ", "), false, true},
                          {"--station", "ID", "The station; for coast, may be repeated or left out", true},
                          hindcast,
                          options::config,
                          options::db,
                          options::format,
                          options::table,
                          options::from,
                          options::to,
                          options::now};
  std::ranges::copy(topic_options(), std::back_inserter(all));
  return {
      "assess",
      "Apply one method of site assessment to the stored record",
      {"buoyd assess climate --station 46022", "buoyd assess typicality --station 46022 --from 2005-03 --to 2009-05",
       "buoyd assess production --station 46022 --matrix device.csv", "buoyd assess coast --region oregon"},
      all,
      &run_assess};
}

Command report_command() {
  std::vector<Option> all{options::station,
                          {"--out", "FILE", "The HTML file to write, or - for the standard output", false, true},
                          {"--model", "NAME", "Assess this model's stored hindcast, not the buoy"},
                          options::config,
                          options::db,
                          options::from,
                          options::to,
                          options::now};
  std::ranges::copy_if(topic_options(), std::back_inserter(all),
                       [](const Option& option) { return option.name != "--region"; });
  return {"report",
          "Write the whole site assessment as one HTML page",
          {"buoyd report --station 46022 --out 46022.html",
           "buoyd report --station 46022 --matrix device.csv --out 46022.html"},
          all,
          &run_report};
}

}  // namespace buoyd
