#include "text/written_units.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "base/strings.h"

namespace buoyd {
namespace {

struct UnitSpellings {
  WrittenUnit unit;
  std::string_view spellings;  ///< As plain names.
};

constexpr std::array unit_spellings{
    UnitSpellings{{"m", "m"}, "m meter meters metre metres"},
    UnitSpellings{{"m", "cm", 0.01}, "cm centimeter centimeters centimetre centimetres"},
    UnitSpellings{{"m", "mm", 0.001}, "mm millimeters millimetres"},
    UnitSpellings{{"m", "ft", 0.3048}, "ft feet foot"},
    UnitSpellings{{"m", "inch", 0.0254}, "inch inches"},
    UnitSpellings{{"s", "s"}, "s sec secs second seconds"},
    UnitSpellings{{"Hz", "Hz"}, "hz s1 1s"},
    UnitSpellings{{"kW/m", "kW/m"}, "kwm kwm1"},
    UnitSpellings{{"kW/m", "W/m", 0.001}, "wm wm1"},
    UnitSpellings{{"kW", "kW"}, "kw kilowatt kilowatts"},
    UnitSpellings{{"kW", "W", 0.001}, "w watt watts"},
    UnitSpellings{{"kW", "MW", 1000}, "mw megawatt megawatts"},
    UnitSpellings{{"deg", "deg"},
                  "deg degr degs degt degn degree degrees degreet degreest degreetrue degreestrue degtrue"},
    UnitSpellings{{"deg", "rad", 180 / std::numbers::pi}, "rad radian radians"},
    UnitSpellings{{"m/s", "m/s"}, "ms ms1 mps msec meterspersecond metrespersecond meterssecond metersecond"},
    UnitSpellings{{"m/s", "kn", 1852.0 / 3600}, "kn kt kts knot knots"},
    UnitSpellings{{"m/s", "km/h", 1 / 3.6}, "kmh kmh1 kph"},
    UnitSpellings{{"m/s", "mph", 0.44704}, "mph"},
    UnitSpellings{{"m/s", "cm/s", 0.01}, "cms cms1"},
    UnitSpellings{{"hPa", "hPa"}, "hpa mb mbar mbars millibar millibars"},
    UnitSpellings{{"hPa", "Pa", 0.01}, "pa"},
    UnitSpellings{{"hPa", "kPa", 10}, "kpa"},
    UnitSpellings{{"degC", "degC"}, "c degc degreec degreesc celsius degcelsius degreecelsius degreescelsius"},
    UnitSpellings{{"degC", "degF", 5.0 / 9, -160.0 / 9}, "f degf degreef degreesf fahrenheit"},
    UnitSpellings{{"degC", "K", 1, -273.15}, "k degk kelvin"},
    UnitSpellings{{"", "1"}, "1"},
};

}  // namespace

std::string plain_words(std::string_view text) {
  std::string plain;
  for (const char c : replace_all(replace_all(lower(text), "\u00b0", "deg"), "\u00ba", "deg")) {
    const bool kept = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
    if (kept || (!plain.empty() && plain.back() != '_')) plain += kept ? c : '_';
  }
  if (plain.ends_with('_')) plain.pop_back();
  return plain;
}

std::string plain_name(std::string_view text) {
  return replace_all(plain_words(text), "_", "");
}

bool list_has(std::string_view list, std::string_view word) {
  if (word.empty()) return false;
  for (auto at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

std::optional<WrittenUnit> written_unit(std::string_view text, std::string_view ours) {
  const std::string name = plain_name(text);
  for (const auto& [unit, spellings] : unit_spellings) {
    if (unit.ours == ours && list_has(spellings, name)) return unit;
  }
  return std::nullopt;
}

bool is_written_unit(std::string_view text) {
  const std::string name = plain_name(text);
  return std::ranges::any_of(unit_spellings, [&](const auto& entry) { return list_has(entry.spellings, name); });
}

std::string written_unit_names(std::string_view ours) {
  std::vector<std::string> names;
  for (const auto& [unit, spellings] : unit_spellings) {
    if (unit.ours == ours) names.emplace_back(unit.name);
  }
  return join(names, ", ");
}

}  // namespace buoyd
