#include "formats/tables/title_units.h"

#include <algorithm>

#include "base/strings.h"
#include "formats/tables/column_names.h"
#include "formats/tables/titles.h"
#include "text/written_units.h"

namespace buoyd::tables {
namespace {

/// Units that cannot be converted, and so must not be passed over.
constexpr std::string_view foreign_units = "fathom fathoms yard yards dm beaufort bft fps fts inhg mmhg psi";
constexpr std::string_view words_for_all =
    "unit units all values data measurements of measure are is given reported measured expressed recorded shown the "
    "note";
/// A subject with one of these is about something else than the column, unless the heading has the word too.
constexpr std::string_view other_subjects =
    "depth sensor anemometer max maximum hmax swell crest range resolution accuracy precision";

/// `wave height` and `ft`, from `Wave height in ft`, `Wave height (ft)` or `Wave height: ft`.
struct UnitClause {
  std::string subject;
  std::string unit;
  bool is_sure = true;  ///< In `Hs, depth (ft)` the unit may be the depth's alone.
};

/// `knots`, from `in knots at 10 m`.
std::string without_qualifiers(std::string_view text) {
  text = trim(text);
  if (text.starts_with("in ")) text.remove_prefix(3);
  for (const auto* word : {" at ", " above ", " below ", " relative ", " from ", " over ", " with ", " unless "})
    text = text.substr(0, text.find(word));
  return std::string(trim(text));
}

bool is_some_unit(std::string_view text) {
  return text == "in" || is_written_unit(text) || list_has(foreign_units, plain_name(text));
}

std::vector<UnitClause> unit_clauses(const CsvRow& title, bool spaced) {
  std::string text = replace_all(lower(join(title.cells, spaced ? " " : ",")), ",and ", " and ");
  text = replace_all(text, " and ", ",&");
  for (const std::string_view end : {";", ". ", ")", "]", " - "}) text = replace_all(text, end, ",");
  for (const std::string_view link : {" in ", " are ", "=", "(", "["}) text = replace_all(text, link, " : ");
  std::vector<UnitClause> clauses;
  std::vector<std::string> waiting;  // Subjects with no unit of their own.
  for (const auto part : split(clip(text, 2000), ',')) {
    const std::size_t start = part.rfind(':') + 1;
    UnitClause clause{std::string(part.substr(0, start)), without_qualifiers(part.substr(start))};
    const bool has_subject = !plain_words(clause.subject).empty();
    if (!is_some_unit(clause.unit)) {
      if (has_subject) clauses.push_back(clause);
      if (!plain_words(part).empty()) waiting.emplace_back(part);
      continue;
    }
    if (!has_subject && !waiting.empty()) clause.subject = waiting.back();
    for (const std::string& subject : waiting) {
      const bool is_joined = part.starts_with('&') && &subject == &waiting.back();
      if (has_subject && (is_joined || is_quantity_name(subject))) clauses.push_back({subject, clause.unit, is_joined});
    }
    waiting.clear();
    clauses.push_back(std::move(clause));
  }
  return clauses;
}

/// The words by which a title speaks of a quantity.
struct SubjectWords {
  std::string_view kind{};
  std::string_view beside{};  ///< These may stand with them, and change nothing.
  std::string_view rivals{};  ///< These make it another quantity of the same kind.
};

SubjectWords subject_words(Quantity quantity) {
  const QuantityInfo& about = info(quantity);
  if (quantity == Quantity::hm0_m || quantity == Quantity::reported_hs_m)
    return {"height heights wave waves hs hm0", "significant sig spectral", "tide tides level levels length"};
  if (contains(about.name, "level")) return {"level levels tide tides", "water sea height heights", "wave waves"};
  if (quantity == Quantity::current_m_s) return {"current currents speed speeds", "surface", "wind winds gust gusts"};
  if (quantity == Quantity::gust_m_s) return {"wind winds gust gusts speed speeds", "", "current currents"};
  if (about.unit == "m/s") return {"wind winds speed speeds", "mean average", "current currents"};
  if (quantity == Quantity::air_temp_c) return {"temperature temperatures", "air", "water sea"};
  if (about.unit == "degC") return {"temperature temperatures", "water sea surface", "air"};
  if (about.unit == "hPa") return {"pressure", "air atmospheric barometric"};
  if (about.is_direction()) return {"direction directions"};
  return {about.unit.starts_with("kW") ? "power" : "", "wave active"};
}

/// How closely a clause speaks of a column, the closest first.
enum class ClauseFit : std::uint8_t { names_it, names_its_kind, may_mean_it, speaks_of_all, none };

ClauseFit fit_of(const UnitClause& clause, const Heading& heading, Quantity quantity) {
  const SubjectWords about = subject_words(quantity);
  const std::string subject = replace_all(plain_words(clause.subject), "_", " ");
  const std::string name = replace_all(heading.name, "_", " ");
  bool has_other_words = false;
  for (const auto word : words(subject)) {
    if (list_has(name, word)) continue;
    if (list_has(other_subjects, word) || list_has(about.rivals, word)) return ClauseFit::none;
    has_other_words |= !list_has(words_for_all, word) && !list_has(about.kind, word) && !list_has(about.beside, word);
  }
  if (list_has(subject, name)) return clause.is_sure ? ClauseFit::names_it : ClauseFit::may_mean_it;
  if (has_word_among(subject, about.kind))
    return clause.is_sure && !has_other_words ? ClauseFit::names_its_kind : ClauseFit::may_mean_it;
  const auto is_general = [](std::string_view word) { return list_has(words_for_all, word); };
  return std::ranges::all_of(words(subject), is_general) ? ClauseFit::speaks_of_all : ClauseFit::none;
}

/// The units that a clause could give a column of this quantity. One about all values may list several.
std::vector<std::string> units_of_clause(const UnitClause& clause, ClauseFit fit, Quantity quantity) {
  const std::string_view ours = info(quantity).unit;
  const std::string& unit = clause.unit;
  if (written_unit(unit, ours) || (unit == "in" && ours == "m")) return {unit};
  if (fit != ClauseFit::speaks_of_all)
    return list_has(foreign_units, plain_name(unit)) ? std::vector{unit} : std::vector<std::string>{};
  std::vector<std::string> units;
  if (!has_word_among(clause.subject, "unit units")) return units;
  for (const auto word : words(unit)) {
    if (written_unit(word, ours)) units.emplace_back(word);
  }
  const bool is_plain = unit.empty() || is_written_unit(unit) || has_word_among(unit, "si metric");
  if (!is_plain && !contains(unit, " ") && (quantity == Quantity::hm0_m || ours == "m/s")) units.push_back(unit);
  return units;
}

}  // namespace

std::vector<std::string> units_in_titles(const TableHeader& header, const Heading& heading, Quantity quantity) {
  std::vector<std::string> units;
  ClauseFit best = ClauseFit::none;
  std::size_t line = 0;
  for (const CsvRow& title : header.titles) {
    // The titles of an earlier header follow, and count only where this one's say nothing.
    if (title.line < line && !units.empty()) break;
    line = title.line;
    const bool lists_units = has_word_among(join(title.cells, " "), "unit units");
    for (const UnitClause& clause : unit_clauses(title, header.is_spaced)) {
      const ClauseFit fit = fit_of(clause, heading, quantity);
      if (fit == ClauseFit::none || fit > best || (plain_words(clause.subject).empty() && !lists_units)) continue;
      const auto stated = units_of_clause(clause, fit, quantity);
      if (stated.empty()) continue;
      if (fit < best) units.clear();
      best = fit;
      units.insert(units.end(), stated.begin(), stated.end());
    }
  }
  if (best == ClauseFit::may_mean_it) units.emplace_back(info(quantity).unit);
  return units;
}

bool may_state_a_unit(const CsvRow& line) {
  const std::string text = plain_words(clip(join(line.cells, " "), 2000));
  return std::ranges::any_of(split(text, '_'), [](std::string_view word) {
    return word != "1" && (word.starts_with("unit") || word == "km" || is_some_unit(word));
  });
}

}  // namespace buoyd::tables
