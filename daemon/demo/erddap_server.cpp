#include "demo/erddap_server.h"

#include <algorithm>
#include <array>
#include <map>
#include <span>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"
#include "net/url.h"

namespace buoyd::replay {
namespace {

struct ErddapVariable {
  std::string_view name;
  std::string_view type;
  std::string_view units;
};

constexpr std::array<ErddapVariable, 8> erddap_variables{{{"station_id", "String", ""},
                                                          {"time", "double", "UTC"},
                                                          {"latitude", "double", "degrees_north"},
                                                          {"longitude", "double", "degrees_east"},
                                                          {"SignificantWaveHeight", "float", "cm"},
                                                          {"PeakPeriod", "float", "s"},
                                                          {"PeakDirection", "float", "degrees_true"},
                                                          {"WindSpeed", "float", "knots"}}};

constexpr Days erddap_coverage{90};

HttpResponse erddap_failure(int status, const std::string& message) {
  return {status, "text/plain",
          fmt::format("Error {{\n    code={};\n    message=\"{}\";\n}}\n", status, replace_all(message, "\"", "\\\""))};
}

HttpResponse erddap_info(Time now) {
  std::string text = "Row Type,Variable Name,Attribute Name,Data Type,Value\n";
  text += "attribute,NC_GLOBAL,title,String,Simulated buoys\n";
  text += "attribute,NC_GLOBAL,time_coverage_start,String," + format_time(day_start(now - erddap_coverage)) + "\n";
  for (const auto& [name, type, units] : erddap_variables) {
    text += fmt::format("variable,{},,{},\n", name, type);
    text += units.empty() ? fmt::format("attribute,{},cf_role,String,timeseries_id\n", name)
                          : fmt::format("attribute,{},units,String,{}\n", name,
                                        name == "time" ? "seconds since 1970-01-01T00:00:00Z" : units);
  }
  return {200, "text/csv", text};
}

/// In the order of the variables.
std::vector<std::string> erddap_cells(const std::string& station, const BuoySample& sample) {
  const BulkValues bulk = bulk_values(sample.spectrum);
  const auto decimals = [](double value) { return fmt::format("{:.2f}", value); };
  return {station,
          format_time(sample.time),
          sample.position ? fmt::format("{}", sample.position->latitude) : "NaN",
          sample.position ? fmt::format("{}", sample.position->longitude) : "NaN",
          decimals(100 * bulk.hm0_m),
          decimals(bulk.tp_s),
          decimals(bulk.peak_from_deg),
          decimals(sample.wind_m_s * 3600 / 1852)};
}

struct ErddapQuery {
  std::vector<std::size_t> columns{};
  std::vector<std::string> stations{"SIM-A", "SIM-B"};
  Period period{};
  bool distinct = false;
};

/// Throws InputError with the server's words.
ErddapQuery parse_erddap_query(const std::string& text, Time now) {
  if (text.find_first_of("\"<> ") != std::string::npos) throw InputError("Invalid character in the request target.");
  ErddapQuery query{.period = {day_start(now - erddap_coverage), now}};
  const auto parts = split(text, '&');
  const std::string names = percent_decode(parts.front());
  for (const std::string_view name : split(names, ',')) {
    const auto* found = std::ranges::find(erddap_variables, name, &ErddapVariable::name);
    if (found == erddap_variables.end()) throw InputError(fmt::format("Unrecognized variable=\"{}\".", name));
    query.columns.push_back(static_cast<std::size_t>(found - erddap_variables.begin()));
  }
  for (const std::string_view encoded : std::span(parts).subspan(1)) {
    const std::string part = percent_decode(encoded);
    const auto time = parse_time(part.substr(part.find('=') + 1));
    if (part == "distinct()") {
      query.distinct = true;
    } else if (part.starts_with("time>=") && time) {
      query.period.from = std::max(query.period.from, *time);
    } else if (part.starts_with("time<=") && time) {
      query.period.to = std::min(query.period.to, *time);
    } else if (part.starts_with("station_id=\"") && part.ends_with('"')) {
      query.stations = {std::string(split(part, '"').at(1))};
    } else {
      throw InputError("Unrecognized constraint: " + part);
    }
  }
  return query;
}

std::vector<std::string> erddap_rows(const Provider& provider, const ErddapQuery& query) {
  if (query.distinct && query.columns == std::vector<std::size_t>{0}) return query.stations;
  std::multimap<Time, std::string> by_time;
  for (const std::string& station : query.stations) {
    const auto samples = provider.samples(station, query.period, waverider_grid());
    for (const BuoySample& sample : samples.value_or(std::vector<BuoySample>{})) {
      const auto cells = erddap_cells(station, sample);
      std::vector<std::string> chosen;
      for (const std::size_t column : query.columns) chosen.push_back(cells[column]);
      by_time.emplace(sample.time, join(chosen, ","));
    }
  }
  std::vector<std::string> rows;
  for (auto& [time, row] : by_time) rows.push_back(std::move(row));
  return rows;
}

}  // namespace

HttpResponse answer_as_erddap(const Provider& provider, const HttpRequest& request, Time now) {
  if (!provider.samples("SIM-A", {now, now}, waverider_grid()) || !request.path.ends_with(".csv"))
    return erddap_failure(404, "Not Found: Currently unknown datasetID");
  if (contains(request.path, "/info/")) return erddap_info(now);
  try {
    const ErddapQuery query = parse_erddap_query(request.query, now);
    const auto rows = erddap_rows(provider, query);
    if (rows.empty()) return erddap_failure(404, "Not Found: Your query produced no matching results. (nRows = 0)");
    std::vector<std::string> names;
    std::vector<std::string> units;
    for (const std::size_t column : query.columns) {
      names.emplace_back(erddap_variables.at(column).name);
      units.emplace_back(erddap_variables.at(column).units);
    }
    return {200, "text/csv", fmt::format("{}\n{}\n{}\n", join(names, ","), join(units, ","), join(rows, "\n"))};
  } catch (const InputError& error) {
    return erddap_failure(400, std::string("Bad Request: Query error: ") + error.what());
  }
}

}  // namespace buoyd::replay
