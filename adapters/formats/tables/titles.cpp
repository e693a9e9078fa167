#include "formats/tables/titles.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/strings.h"
#include "text/local_times.h"
#include "text/written_units.h"

namespace buoyd::tables {
namespace {

/// Open-Meteo names the place's zone too, but writes all its times with this one offset.
std::string fixed_offset_in(const std::vector<CsvRow>& titles) {
  for (std::size_t row = 0; row < titles.size(); ++row) {
    const auto& cells = titles[row].cells;
    const auto key = std::ranges::find(cells, "utc_offset_seconds", lower);
    if (key == cells.end()) continue;
    std::optional<std::int64_t> seconds;
    for (std::size_t below = row + 1; below < titles.size(); ++below) {
      const auto offset = parse_integer(cell_of(titles[below], static_cast<std::size_t>(key - cells.begin())));
      if (!offset) break;
      if (seconds && seconds != offset) return "several offsets";
      seconds = offset;
    }
    if (!seconds || *seconds < -86400 || *seconds > 86400) return *key;
    const auto minutes = std::abs(*seconds) / 60;
    return fmt::format("UTC{}{:02}:{:02}", *seconds < 0 ? '-' : '+', minutes / 60, minutes % 60);
  }
  return "";
}

/// What follows `Time zone:`, or stands in the next cell. In a table of settings it stands in the cell below.
std::string zone_after_key(const std::vector<CsvRow>& titles, std::size_t row,
                           std::initializer_list<std::string_view> keys) {
  const std::string line = join(titles[row].cells, " ");
  for (const std::string_view key : keys) {
    const auto at = lower(line).find(key);
    if (at == std::string::npos) continue;
    const std::string rest = line.substr(std::min(line.find_first_not_of(" :=", at + key.size()), line.size()));
    if (std::string zone = zone_mentioned_in(rest, false); !zone.empty()) return zone;
    const auto& cells = titles[row].cells;
    const auto alone = std::ranges::find_if(cells, [&](const std::string& cell) { return lower(cell) == key; });
    if (alone != cells.end() && cells.size() > 2 && row + 1 < titles.size()) {
      const auto below = cell_of(titles[row + 1], static_cast<std::size_t>(alone - cells.begin()));
      if (LocalTimes::named(below)) return std::string(below);
    }
    return rest == "0" ? "UTC" : rest;
  }
  return "";
}

/// The zone in a sentence such as `All times are UTC-3`.
std::string zone_of_times(const std::string& sentence) {
  // "Export time 10:00 PST" is about the export, and "Eastern berth, time series" about no zone.
  const bool of_the_rows = has_word_among(sentence, "times timestamps dates") ||
                           (has_word_among(sentence, "time tz") &&
                            !has_word_among(sentence, "export exported created generated download downloaded series"));
  if (!of_the_rows && !LocalTimes::named(sentence)) return "";
  const std::string zone = zone_mentioned_in(sentence, false);
  const bool is_bare_offset = zone.size() > 3 && zone.starts_with("UTC") && !has_word_among(sentence, "utc gmt");
  if (!zone.empty()) return is_bare_offset && !contains(zone, ":") ? "" : zone;
  // In "Times are in NZT" the last word only has to look like a zone.
  const auto all = words(sentence);
  const bool ends_in_name = all.size() > 2 && list_has("in are", lower(all[all.size() - 2]));
  return ends_in_name ? zone_mentioned_in(all.back(), true) : "";
}

/// The zone in a sentence such as `All data in AEST`. Only capitals tell EST and IST from words.
std::string zone_of_data(const std::string& sentence) {
  if (!has_word_among(sentence, "data series values records observations measurements") ||
      has_word_among(sentence, "exported created generated downloaded provided updated"))
    return "";
  const std::string zone = zone_mentioned_in(sentence, false);
  const bool is_offset = zone.starts_with("UTC") && has_word_among(sentence, "utc gmt");
  const bool is_abbreviation = zone.size() >= 3 && zone.size() <= 4 && zone == upper(zone);
  return is_offset || is_abbreviation || (contains(zone, "/") && LocalTimes::named(zone)) ? zone : "";
}

}  // namespace

bool has_word_among(std::string_view text, std::string_view list) {
  const std::string plain = plain_words(text);
  return std::ranges::any_of(split(plain, '_'), [&](auto word) { return list_has(list, word); });
}

std::string zone_in_titles(const std::vector<CsvRow>& titles) {
  std::string zone = fixed_offset_in(titles);
  for (std::size_t row = 0; row < titles.size() && zone.empty(); ++row)
    zone = zone_after_key(titles, row, {"time zone", "timezone", "time_zone", "zeitzone", "fuseau horaire"});
  for (std::size_t row = 0; row < titles.size() && zone.empty(); ++row)
    zone = zone_after_key(titles, row, {"utc offset", "utc_offset", "gmt offset", "offset from utc", "offset to utc"});
  for (const auto zone_in : {&zone_of_times, &zone_of_data}) {
    for (const CsvRow& title : titles) {
      const std::string line = replace_all(join(title.cells, " "), ". ", "\n");
      for (const auto sentence : split(line, '\n')) {
        if (zone.empty()) zone = zone_in(std::string(sentence));
      }
    }
  }
  return zone;
}

std::string station_in_titles(const std::vector<CsvRow>& titles) {
  for (const CsvRow& title : titles) {
    const std::string line = title.cells.size() == 2 ? join(title.cells, ":") : join(title.cells, " ");
    // Without a colon, "Buoy data" names no station.
    const auto all = words(line);
    if (all.size() == 2 && list_has("station buoy site", lower(all[0])) && !contains(":=", all[1].substr(0, 1)) &&
        (all[1].size() <= 2 || all[1].find_first_of("0123456789") != std::string_view::npos))
      return std::string(all[1]);
    const auto mark = line.find_first_of(":=");
    if (mark == std::string::npos ||
        !list_has("station stationid stationname buoy site", plain_name(line.substr(0, mark))))
      continue;
    return line.substr(std::min(line.find_first_not_of(":= ", mark), line.size()));
  }
  return "";
}

}  // namespace buoyd::tables
