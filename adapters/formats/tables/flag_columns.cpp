#include "formats/tables/flag_columns.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "base/strings.h"
#include "formats/tables/column_names.h"
#include "text/written_units.h"

namespace buoyd::tables {
namespace {

constexpr std::string_view row_flag_names =
    "qc flag flags qcflag qcflags qflag quality qualityflag qualitycontrol qualitycode qcagg qartod qartodflag timeqc";
constexpr std::string_view wave_flag_names =
    "waveflagprimary wavequalitycontrol waveqc wavesqc waveflag qcwaves qfwaves";
/// What a flag's name adds to the name of the column that it judges.
constexpr std::string_view flag_affixes =
    "qc flag flags qflag qcflag qf qcagg quality qualityflag qualitycontrol qartod qartodflag qartodaggregate "
    "qartodrollup "
    "qartodprimaryflag qcprimaryflag qartodresults";

FlagScheme scheme_shown_by(const std::string& name, const TableHeader& header) {
  for (const std::string_view mark : {"qartod", "qcagg", "flagprimary", "primaryflag", "qualitycontrol", "qfwaves"}) {
    if (contains(name, mark)) return FlagScheme::qartod;
  }
  if (name == "qvseadatanet") return FlagScheme::copernicus;
  if (name == "qc") return FlagScheme::qartod;
  if (name == "qflag" && header.find("stnid vcar")) return FlagScheme::meds;
  if (name == "flag" && header.find("dirp")) return FlagScheme::cco;
  if (name == "qcflag" && header.find("stationid waveheight significantwaveheight"))
    return FlagScheme::marine_institute;
  if (!name.ends_with("qc")) return FlagScheme::unknown;
  if (header.find("vhm0 vavh vghs vtdh")) return FlagScheme::copernicus;
  return header.find("mooringsitedesc dominantwaveperiodqc") ? FlagScheme::neracoos : FlagScheme::unknown;
}

/// Where 0 is good, some row has it. Flags with no 0, but with QARTOD's 4 or 9, are QARTOD's.
FlagScheme scheme_of_values(const TimeTable& table, std::size_t column) {
  bool has_zero = false;
  bool has_failure = false;
  table.look_ahead([&](const CsvRow& row) {
    const auto value = parse_number(cell_of(row, column));
    has_zero = value == 0;
    has_failure |= value == 4 || value == 9;
    return !has_zero;
  });
  return has_failure && !has_zero ? FlagScheme::qartod : FlagScheme::unknown;
}

/// The column that holds what the name stands for: `hm0_m` for `Hs`. Of several, the one that is named most like it.
std::optional<std::size_t> column_of_quantity(const std::string& name, const TableHeader& header) {
  const ColumnMeaning wanted = name_of_column({name}, header).meaning;
  if (!wanted.holds_numbers()) return std::nullopt;
  std::optional<std::tuple<bool, bool, int, std::size_t>> best;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    const Heading& heading = header.headings[column];
    const ColumnName its = heading.given ? ColumnName{*heading.given, -2} : name_of_column(heading, header);
    if (!its.meaning.holds_numbers() || its.meaning.quantity != wanted.quantity || !its.unknown_end.empty()) continue;
    const std::tuple rank{its.meaning.role != wanted.role, !plain_name(heading.name).starts_with(name), its.rank,
                          column};
    best = std::min(best.value_or(rank), rank);
  }
  return best ? std::optional{std::get<3>(*best)} : std::nullopt;
}

std::optional<std::size_t> judged_column(std::size_t column, const std::vector<std::string>& names,
                                         const TableHeader& header) {
  const std::string& flag = names[column];
  // In Ocean Data View's tables each flag follows its value.
  if (column > 0 && (header.headings[column].name.starts_with("qv_") || flag == "qf")) return column - 1;
  std::optional<std::size_t> by_quantity;
  for (const auto affix : words(flag_affixes)) {
    const bool at_end = flag.ends_with(affix);
    if (flag == affix || (!at_end && !flag.starts_with(affix))) continue;
    const std::string judged = flag.substr(at_end ? 0 : affix.size(), flag.size() - affix.size());
    const auto found = std::ranges::find(names, judged);
    if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
    if (!by_quantity) by_quantity = column_of_quantity(judged, header);
  }
  return by_quantity;
}

Flag flag_in_words(std::string_view cell) {
  const std::string word = plain_name(cell);
  if (list_has("good pass passed ok valid", word)) return Flag::pass;
  if (list_has("bad fail failed invalid error", word)) return Flag::fail;
  return word == "missing" ? Flag::missing : Flag::suspect;
}

/// The Channel Coastal Observatory's flag says which parameter failed.
FlagVerdict cco_verdict(int code) {
  using enum Quantity;
  static constexpr std::array failed{reported_dir_deg, tp_s, water_temp_c};
  switch (code) {
    case 0:
    case 4:  // Only the spread.
      return {Flag::pass};
    case 2:
      return {Flag::pass, std::span(failed).first(2)};
    case 3:
      return {Flag::pass, std::span(failed).first(1)};
    case 5:  // Accounts differ on whether this is Tp or the temperature.
      return {Flag::pass, failed};
    case 1:
    case 7:  // Adrift.
    case 8:  // Only the temperature was measured.
      return {Flag::fail};
    default:
      return {code == 9 ? Flag::missing : Flag::suspect};
  }
}

/// For each of the codes 0 to 9, ours.
std::string_view flags_by_code(FlagScheme scheme) {
  switch (scheme) {
    case FlagScheme::qartod:
      return "2123433339";
    case FlagScheme::copernicus:
      return "2114423339";
    case FlagScheme::neracoos:
      return "1444333333";
    case FlagScheme::marine_institute:
      return "2133433339";
    case FlagScheme::meds:
      return "2133423339";
    default:
      return "2333433339";
  }
}

}  // namespace

std::vector<FlagColumn> find_flag_columns(const TimeTable& table) {
  const TableHeader& header = table.header();
  std::vector<std::string> names;
  for (const Heading& heading : header.headings) names.push_back(plain_name(heading.name));
  std::vector<FlagColumn> flags;
  std::size_t looked_into = 0;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const auto& given = header.headings[column].given;
    const std::string& name = names[column];
    const bool of_row = list_has(row_flag_names, name) || list_has(wave_flag_names, name);
    FlagColumn flag{column, FlagScheme::unknown, of_row ? std::nullopt : judged_column(column, names, header)};
    if (given ? given->role != ColumnRole::flag : !of_row && !flag.of) continue;
    flag.scheme = given ? scheme_named(given->detail) : scheme_shown_by(name, header);
    // Each look may take the whole file.
    if (flag.scheme == FlagScheme::unknown && ++looked_into <= 16) flag.scheme = scheme_of_values(table, column);
    flag.of_waves_only =
        list_has(wave_flag_names, name) || flag.scheme == FlagScheme::cco || flag.scheme == FlagScheme::meds;
    flags.push_back(flag);
  }
  return flags;
}

FlagVerdict read_flag(FlagScheme scheme, std::string_view cell) {
  int code = cell.size() == 1 ? cell.front() - '0' : -1;
  if (code < 0 || code > 9) {
    if (is_missing_cell(cell)) return {};
    const auto number = parse_number(replace_all(cell, ",", "."));
    if (!number) return {flag_in_words(cell)};
    // NERACOOS's 40 is a failed test, and its 60 a buoy off its station.
    if (scheme == FlagScheme::neracoos && (*number == 40 || *number == 60)) return {Flag::fail};
    if (*number < 0 || *number > 9 || *number != std::floor(*number)) return {Flag::suspect};
    code = static_cast<int>(*number);
  }
  if (scheme == FlagScheme::cco) return cco_verdict(code);
  return {static_cast<Flag>(flags_by_code(scheme)[static_cast<std::size_t>(code)] - '0')};
}

Flag worse_flag(Flag one, Flag other) {
  return one == Flag::not_evaluated ? other : other == Flag::not_evaluated ? one : std::max(one, other);
}

FlagScheme scheme_named(const std::string& name) {
  const auto names = words(flag_scheme_names);
  return name.empty() ? FlagScheme::qartod
                      : static_cast<FlagScheme>(std::ranges::find(names, lower(name)) - names.begin());
}

std::string_view scheme_name(FlagScheme scheme) {
  return scheme == FlagScheme::unknown ? "unknown" : words(flag_scheme_names)[static_cast<std::size_t>(scheme)];
}

}  // namespace buoyd::tables
