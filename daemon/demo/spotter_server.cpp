#include "demo/spotter_server.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include <fmt/format.h>

#include "base/strings.h"
#include "net/url.h"
#include "text/json.h"

namespace buoyd::replay {
namespace {

/// The bands of a spectrum that is computed on the buoy.
Grid embedded_grid() {
  static const Grid grid = [] {
    constexpr double step_hz = 2.5 / 256;
    std::vector<double> centres;
    std::vector<double> widths(32, step_hz);
    for (int band = 3; band <= 34; ++band) centres.push_back(band * step_hz);
    for (int band = 36; band <= 51; band += 3) centres.push_back(band * step_hz);
    widths.resize(centres.size(), 3 * step_hz);
    centres.push_back(67 * step_hz);
    widths.push_back(29 * step_hz);
    return stated_grid(centres, widths);
  }();
  return grid;
}

HttpResponse spotter_failure(int status, const std::string& message) {
  return {status, "application/json", dump({{"message", message}})};
}

std::string spotter_row(const BuoySample& sample, const std::string& values) {
  const std::string fix = sample.position ? fmt::format(R"("latitude":{:.5f},"longitude":{:.5f},)",
                                                        sample.position->latitude, sample.position->longitude)
                                          : "";
  return fmt::format(R"({{{},{}"timestamp":"{}","processing_source":"embedded"}})", values, fix,
                     replace_all(format_time(sample.time), "Z", ".000Z"));
}

std::string waves_values(const BuoySample& sample) {
  const BulkValues bulk = bulk_values(sample.spectrum);
  return fmt::format(R"("significantWaveHeight":{:.2f},"peakPeriod":{:.2f},"peakDirection":{:.1f})", bulk.hm0_m,
                     bulk.tp_s, bulk.peak_from_deg);
}

/// Sofar's moments are anticlockwise from east, going towards.
std::string frequency_values(const Spectrum& spectrum, bool with_moments) {
  std::string text = fmt::format(R"("frequency":[{:.5f}],"df":[{:.5f}],"varianceDensity":[{:.5f}])",
                                 fmt::join(spectrum.grid->centre_hz, ","), fmt::join(spectrum.grid->width_hz, ","),
                                 fmt::join(spectrum.density, ","));
  const auto add = [&](std::string_view name, float Moments::*part, float sign) {
    std::vector<float> values;
    for (const Moments& band : spectrum.moments) values.push_back(band.known() ? sign * (band.*part) : 0);
    text += fmt::format(R"(,"{}":[{:.3f}])", name, fmt::join(values, ","));
  };
  if (!with_moments || spectrum.moments.empty()) return text;
  add("a1", &Moments::b1, -1);
  add("b1", &Moments::a1, -1);
  add("a2", &Moments::a2, -1);
  add("b2", &Moments::b2, 1);
  return text;
}

}  // namespace

HttpResponse answer_as_spotter(const Provider& provider, const HttpRequest& request, Time now) {
  if (request.header("token") != simulated_token) return spotter_failure(401, "Authentication Failed");
  auto query = parse_query(request.query);
  const bool with_spectra = query["includeFrequencyData"] == "true";
  const auto limit = query["limit"].empty() ? 20 : parse_integer(query["limit"]);
  const int highest_limit = with_spectra ? 100 : 500;
  if (!limit || *limit < 1 || *limit > highest_limit)
    return spotter_failure(400, fmt::format("limit must be from 1 to {}", highest_limit));
  const auto end = query["endDate"].empty() ? now : parse_time(query["endDate"]);
  const auto start = query["startDate"].empty() ? end.value_or(now) - Days{30} : parse_time(query["startDate"]);
  if (!start || !end) return spotter_failure(400, "startDate and endDate must be in ISO 8601");
  const auto samples = provider.samples(query["spotterId"], {*start, std::min(*end, now)}, embedded_grid());
  if (!samples) return spotter_failure(400, "Device not found");

  std::map<std::string, std::vector<std::string>> arrays{{"waves", {}}, {"frequencyData", {}}};
  const std::size_t count = std::min(samples->size(), static_cast<std::size_t>(*limit));
  for (const BuoySample& sample : std::span(*samples).last(count)) {
    const auto add = [&](const std::string& array, const std::string& values) {
      arrays[array].push_back(spotter_row(sample, values));
    };
    add("waves", waves_values(sample));
    if (with_spectra)
      add("frequencyData", frequency_values(sample.spectrum, query["includeDirectionalMoments"] == "true"));
    if (query["includeWindData"] == "true")
      add("wind", fmt::format(R"("speed":{:.1f},"direction":{:.0f})", sample.wind_m_s, sample.wind_from_deg));
  }
  std::string body = fmt::format(R"({{"data":{{"spotterId":{},"limit":{})", dump(query["spotterId"]), *limit);
  for (const auto& [name, rows] : arrays) body += fmt::format(R"(,"{}":[{}])", name, join(rows, ","));
  return {200, "application/json", body + "}}"};
}

}  // namespace buoyd::replay
