#include "formats/tables/matrix_units.h"

#include <algorithm>
#include <cmath>

#include "base/strings.h"
#include "text/written_units.h"

namespace buoyd::tables {
namespace {

struct UnitMention {
  WrittenUnit unit;
  std::optional<double> amount;  ///< The number before it.
  std::string line;              ///< The row's words, in lower case between spaces.
  std::string word_before;
  bool is_set_off = false;  ///< It is in brackets, follows a colon, or has a cell to itself.
  bool is_one_letter = false;
};

bool is_ascii_letter(char c) {
  return c >= 'a' && c <= 'z';
}

std::vector<UnitMention> unit_mentions(std::span<const CsvRow> rows, std::string_view ours) {
  std::vector<UnitMention> mentions;
  for (const CsvRow& row : rows) {
    const std::string text = "|" + lower(join(row.cells, "|")) + "|";
    const std::string line = mentions.size() < 1000 ? replace_all(plain_words(clip(text, 400)), "_", " ") : "";
    for (std::size_t start = 1; start < std::min<std::size_t>(text.size(), 400) && !line.empty(); ++start) {
      if (!is_ascii_letter(text[start]) || is_ascii_letter(text[start - 1])) continue;
      std::size_t end = start;
      while (is_ascii_letter(text[end])) ++end;
      const auto unit = written_unit(text.substr(start, end - start), ours);
      if (!unit || text[end] == '/' || text[start - 1] == '/') continue;
      const std::string before = text.substr(0, text.find_last_not_of(" |-", start - 1) + 1);
      const std::string number = before.substr(before.find_last_not_of("0123456789.,") + 1);
      // The 0 of Hm0 is no amount.
      const auto amount = before.ends_with("hm0") ? std::nullopt : parse_number(replace_all(number, ",", "."));
      const std::string words_before = plain_words(before);
      const bool is_set_off = (!before.empty() && contains("([:=_", before.substr(before.size() - 1))) ||
                              (text[start - 1] == '|' && text[end] == '|');
      mentions.push_back(
          {*unit, amount, line, words_before.substr(words_before.rfind('_') + 1), is_set_off, end == start + 1});
    }
  }
  return mentions;
}

bool has_any_word(const std::string& line, std::string_view list) {
  return std::ranges::any_of(words(list), [&](auto word) { return list_has(line, word); });
}

}  // namespace

double matrix_scale_to_kw(std::span<const CsvRow> rows, double largest_cell) {
  std::vector<UnitMention> stated;
  std::optional<UnitMention> rating;
  for (const UnitMention& mention : unit_mentions(rows, "kW")) {
    // A lone W may be the west.
    if (!mention.amount) {
      if (!mention.is_one_letter || mention.is_set_off ||
          list_has("in power output unit units matrix", mention.word_before))
        stated.push_back(mention);
    } else if (!rating && (!mention.is_one_letter || has_any_word(mention.line, "rated rating device"))) {
      rating = mention;
    }
  }
  // "Rated power (MW)" is about the rating.
  std::erase_if(stated, [](const UnitMention& mention) {
    return has_any_word(mention.line, "rated rating") && !has_any_word(mention.line, "matrix output values");
  });
  for (const double scale : {1.0, 1e3, 1e-3}) {
    if (std::ranges::any_of(stated, [&](const UnitMention& mention) { return mention.unit.scale == scale; }))
      return scale;
  }
  if (!rating || !rating->amount) return 1;
  const double rated_kw = *rating->amount * rating->unit.scale;
  const auto misfit = [&](double scale) { return std::abs(std::log(largest_cell * scale / rated_kw)); };
  return misfit(rating->unit.scale) < misfit(1) ? rating->unit.scale : 1;
}

double matrix_scale_to_m(std::span<const CsvRow> rows) {
  for (const UnitMention& mention : unit_mentions(rows, "m")) {
    const bool of_heights = !mention.amount && (list_has("hs hm0 hmo height heights", mention.word_before) ||
                                                (has_any_word(mention.line, "hs hm0 hmo height heights unit units") &&
                                                 !has_any_word(mention.line, "depth draft diameter")));
    if (of_heights) return mention.unit.scale;
  }
  return 1;
}

}  // namespace buoyd::tables
