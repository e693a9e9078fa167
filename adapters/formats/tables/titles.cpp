#include "formats/tables/titles.h"

#include <algorithm>

#include "base/strings.h"
#include "text/local_times.h"
#include "text/written_units.h"

namespace buoyd::tables {
namespace {

bool has_word_among(std::string_view text, std::string_view list) {
  const std::string plain = plain_words(text);
  return std::ranges::any_of(split(plain, '_'), [&](auto word) { return list_has(list, word); });
}

/// What follows `Time zone:`, or stands in the next cell. In a table of settings it stands in the cell below.
std::string zone_after_key(const std::vector<CsvRow>& titles, std::size_t row) {
  const std::string line = join(titles[row].cells, " ");
  for (const std::string_view key : {"time zone", "timezone", "time_zone", "zeitzone", "fuseau horaire"}) {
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

/// `Wave height` and `ft`, from `Wave height in ft`, `Wave height (ft)` or `Wave height: ft`.
struct UnitClause {
  std::string subject;
  std::string unit;
};

std::vector<UnitClause> unit_clauses(std::string text) {
  for (const std::string_view end : {" and ", ";", ". ", ")", "]", " - "}) text = replace_all(text, end, ",");
  for (const std::string_view link : {" in ", " are ", "=", "(", "["}) text = replace_all(text, link, " : ");
  std::vector<UnitClause> clauses;
  for (const auto clause : split(text, ',')) {
    const std::size_t start = clause.rfind(':') + 1;
    clauses.push_back({std::string(clause.substr(0, start)), std::string(trim(clause.substr(start)))});
  }
  return clauses;
}

std::string_view subjects_for(Quantity quantity) {
  const QuantityInfo& about = info(quantity);
  if (quantity == Quantity::hm0_m || quantity == Quantity::reported_hs_m) return "height heights wave waves hs hm0";
  if (contains(about.name, "level")) return "level levels tide tides";
  if (quantity == Quantity::current_m_s) return "current currents speed speeds";
  if (about.unit == "m/s") return "wind winds speed speeds";
  if (about.unit == "degC") return "temperature temperatures";
  if (about.unit == "hPa") return "pressure";
  if (about.is_direction()) return "direction directions";
  return about.unit.starts_with("kW") ? "power" : "";
}

/// Whether the words are only such as `Units`, or `All values`.
bool speaks_of_all(std::string_view subject) {
  const std::string plain = plain_words(subject);
  return std::ranges::all_of(split(plain, '_'), [](auto word) {
    return word.empty() || list_has("unit units all values data measurements of measure are is given", word);
  });
}

}  // namespace

std::string zone_in_titles(const std::vector<CsvRow>& titles) {
  for (std::size_t row = 0; row < titles.size(); ++row) {
    if (std::string zone = zone_after_key(titles, row); !zone.empty()) return zone;
  }
  for (const CsvRow& title : titles) {
    const std::string line = join(title.cells, " ");
    // "Export time 10:00 PST" is about the export, and "Eastern berth, time series" about no zone.
    const bool of_the_rows = has_word_among(line, "time times timestamps dates tz") &&
                             !has_word_among(line, "export exported created generated download downloaded series");
    const std::string zone = zone_mentioned_in(line, false);
    const bool is_bare_offset = zone.size() > 3 && zone.starts_with("UTC") && !has_word_among(line, "utc gmt");
    if (!zone.empty() && (of_the_rows || LocalTimes::named(line)) && !(is_bare_offset && !contains(zone, ":")))
      return zone;
  }
  return "";
}

std::string unit_in_titles(const std::vector<CsvRow>& titles, const Heading& heading, Quantity quantity) {
  const std::string_view ours = info(quantity).unit;
  std::string for_all;
  std::string unknown;
  for (const CsvRow& title : titles) {
    const bool lists_units = has_word_among(join(title.cells, " "), "unit units");
    // The cells may be the words of a sentence, or the parts of a list.
    auto clauses = unit_clauses(lower(join(title.cells, ",")));
    std::ranges::move(unit_clauses(lower(join(title.cells, " "))), std::back_inserter(clauses));
    for (const auto& [subject, unit] : clauses) {
      const bool is_known = written_unit(unit, ours).has_value();
      const bool names_it = has_word_among(subject, subjects_for(quantity)) || plain_words(subject) == heading.name;
      if (is_known && names_it && !has_word_among(subject, "depth sensor anemometer")) return unit;
      if (!speaks_of_all(subject) || (subject.empty() && !lists_units)) continue;
      if (is_known && for_all.empty()) for_all = unit;
      const bool is_plain = is_written_unit(unit) || has_word_among(unit, "si metric");
      if (has_word_among(subject, "unit units") && !is_plain && !contains(unit, " ")) unknown = unit;
    }
  }
  return for_all.empty() && quantity == Quantity::hm0_m ? unknown : for_all;
}

std::string station_in_titles(const std::vector<CsvRow>& titles) {
  for (const CsvRow& title : titles) {
    const std::string line = title.cells.size() == 2 ? join(title.cells, ":") : join(title.cells, " ");
    const auto mark = line.find_first_of(":=");
    if (mark == std::string::npos ||
        !list_has("station stationid stationname buoy site", plain_name(line.substr(0, mark))))
      continue;
    return line.substr(std::min(line.find_first_not_of(":= ", mark), line.size()));
  }
  return "";
}

}  // namespace buoyd::tables
