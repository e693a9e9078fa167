#include "formats/cf/flag_variable.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/strings.h"
#include "formats/tables/flag_columns.h"
#include "text/written_units.h"

namespace buoyd::cf {
namespace {

struct FlagWords {
  Flag flag;
  std::string_view parts;
};

/// In the order in which they are tried, since "not_good" and "probably_bad" hold more than one.
constexpr std::array flag_words{
    FlagWords{Flag::missing, "missing fillvalue no_data"},
    FlagWords{Flag::not_evaluated,
              "no_qc no_quality not_evaluated unevaluated not_performed not_applied unknown unspecified not_used "
              "changed nominal below_detection"},
    FlagWords{Flag::fail, "bad fail not_good out_of_range nonfunctional invalid wrong erroneous reject"},
    FlagWords{Flag::suspect, "suspect questionable doubtful inconsistent interpolated indeterminate"},
    FlagWords{Flag::pass, "good pass"},
};

std::optional<Flag> flag_in_words(std::string_view meaning) {
  const std::string plain = plain_words(meaning);
  for (const auto& [flag, parts] : flag_words) {
    if (std::ranges::any_of(words(parts), [&](std::string_view part) { return contains(plain, part); })) return flag;
  }
  return std::nullopt;
}

/// CF wants words between spaces, but some files have an array of sentences.
std::vector<std::string_view> listed_meanings(std::string_view text, std::size_t count) {
  const auto lines = split(text, '\n');
  return lines.size() == count ? lines : words(text);
}

std::vector<double> flag_numbers(const Variable& variable, const std::string& key) {
  auto numbers = variable.attributes.all_numbers(key);
  const std::string text = replace_all(variable.attribute(key), ",", " ");
  for (const auto word : words(text)) numbers.push_back(parse_number(word).value_or(std::nan("")));
  return numbers;
}

/// As far as QARTOD, Copernicus and OceanSITES agree.
Flag usual_flag(double value) {
  if (value == 9) return Flag::missing;
  if (value == 4) return Flag::fail;
  return value == 3 ? Flag::suspect : Flag::not_evaluated;
}

bool is_named_after(const Variable& flags, const Variable& variable) {
  const std::string name = lower(flags.name);
  const std::string own = lower(variable.name);
  if (name == "waveflagprimary") return own.starts_with("wave");
  return name == "qc_" + own ||
         (name.starts_with(own) && list_has("_qc _qc_agg _quality_control _qc_flag _flag", name.substr(own.size())));
}

std::uint64_t flag_bits(double value) {
  return std::abs(value) < 1e18 ? static_cast<std::uint64_t>(static_cast<std::int64_t>(value)) : 0;
}

}  // namespace

FlagVariable::FlagVariable(const Variable& variable, std::string_view scheme) : variable_(&variable) {
  if (!scheme.empty()) {
    const tables::FlagScheme named = tables::scheme_named(std::string(scheme));
    for (int code = 0; code <= 9; ++code)
      meanings_.push_back({static_cast<double>(code), tables::read_flag(named, std::to_string(code)).flag});
    return;
  }
  auto numbers = flag_numbers(variable, "flag_values");
  if (numbers.empty()) {
    numbers = flag_numbers(variable, "flag_masks");
    is_bit_field_ = !numbers.empty();
  }
  // ARM's conventions say apart from each test's description how grave it is.
  std::string text = variable.attribute("flag_assessments");
  if (text.empty()) text = variable.attribute("flag_meanings");
  const auto listed = listed_meanings(text, numbers.size());
  if (listed.size() != numbers.size() && !is_bit_field_) return;
  for (std::size_t i = 0; i < numbers.size(); ++i)
    meanings_.push_back({numbers[i], listed.size() == numbers.size() ? flag_in_words(listed[i]) : std::nullopt});
}

bool FlagVariable::judges_quality() const {
  const std::string name = lower(variable_->name);
  const bool named_so = name.starts_with("qc_") || name.ends_with("_qc") || name.ends_with("_qc_agg") ||
                        name.ends_with("_quality_control") || name == "waveflagprimary";
  return named_so || std::ranges::any_of(meanings_, [](const Meaning& meaning) {
           return meaning.flag == Flag::pass || meaning.flag == Flag::fail;
         });
}

Flag FlagVariable::flag_for(double value) const {
  if (std::isnan(value)) return Flag::not_evaluated;
  if (meanings_.empty()) return usual_flag(value);
  if (!is_bit_field_) {
    const auto meaning = std::ranges::find(meanings_, value, &Meaning::value);
    return meaning == meanings_.end() ? Flag::suspect : meaning->flag.value_or(Flag::suspect);
  }
  Flag flag = Flag::pass;
  for (const Meaning& meaning : meanings_) {
    if ((flag_bits(value) & flag_bits(meaning.value)) != 0)
      flag = tables::worse_flag(flag, meaning.flag.value_or(Flag::suspect));
  }
  return flag;
}

std::vector<FlagVariable> flags_of(const Dataset& dataset, const Variable& variable) {
  const std::string ancillary =
      replace_all(variable.attribute("ancillary_variables") + " " + variable.attribute("ancillary_variable"), ",", " ");
  std::vector<FlagVariable> found;
  for (const Variable& other : dataset.variables()) {
    if (other.type == Variable::Type::string || &other == &variable) continue;
    if (!list_has(ancillary, other.name) && !is_named_after(other, variable)) continue;
    if (FlagVariable flags(other); flags.judges_quality()) found.push_back(std::move(flags));
  }
  return found;
}

}  // namespace buoyd::cf
