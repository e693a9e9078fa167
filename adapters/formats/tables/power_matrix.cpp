#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"
#include "formats/tables/matrix_units.h"
#include "formats/tables/power.h"
#include "text/bytes.h"
#include "text/csv.h"
#include "text/decode.h"
#include "text/written_units.h"

namespace buoyd::tables {
namespace {

constexpr std::size_t largest_file = std::size_t{4} << 20U;
constexpr std::size_t longest_axis = 500;

/// Lower-case words, each between spaces.
std::string searchable(std::string_view text) {
  std::string plain = " " + lower(replace_all(text, "_", "")) + " ";
  for (char& c : plain) c = std::isalnum(static_cast<unsigned char>(c)) != 0 ? c : ' ';
  return plain;
}

std::size_t first_mention(const std::string& text, std::initializer_list<std::string_view> names) {
  std::size_t first = std::string::npos;
  for (const auto name : names) first = std::min(first, text.find(fmt::format(" {} ", name)));
  return first;
}

bool mentions(const std::string& text, std::initializer_list<std::string_view> names) {
  return first_mention(text, names) != std::string::npos;
}

std::vector<std::size_t> rising_order(const std::vector<double>& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return values[i]; });
  return order;
}

/// The letters at the end of a label.
std::string_view unit_after(std::string_view label) {
  return label.substr(label.find_last_not_of("abcdefghijklmnopqrstuvwxyz") + 1);
}

std::optional<double> metres_in_unit_of(std::string_view label) {
  const auto unit = written_unit(unit_after(label), "m");
  return unit ? std::optional{unit->scale} : std::nullopt;
}

constexpr std::ptrdiff_t most_matrix_rows = 2000;

class MatrixReader {
 public:
  MatrixReader(std::string_view text, const std::string& source) : csv_(text, source) {
    refuse_too_many_rows(text, source, most_matrix_rows);
    for (CsvRow row; csv_.next(row);) rows_.push_back(row);
    for (header_ = 0; header_ < rows_.size() && !read_header(); ++header_)
      keep_words(rows_[header_], SIZE_MAX, titles_);
    if (header_ == rows_.size())
      fail(1,
           "no power matrix was found. Expected a header row of periods and then one row for each height, or the other "
           "way round");
    keep_words(rows_[header_], SIZE_MAX, axis_names_);
    for (std::size_t i = header_ + 1; i < rows_.size(); ++i) read_row(rows_[i]);
    if (down_.size() < 2) fail(rows_[header_].line, "a power matrix needs at least two rows below this header");
  }

  [[nodiscard]] PowerMatrix matrix(std::optional<Quantity> period) const {
    const bool labelled_down = scale_down_.has_value();
    const double to_m = scale_down_.value_or(scale_across_.value_or(matrix_scale_to_m(rows_)));
    const bool heights_down = labelled_down != scale_across_.has_value() ? labelled_down : heights_run_down(to_m);
    const auto& heights = heights_down ? down_ : across_;
    const auto& periods = heights_down ? across_ : down_;
    double largest = 0;
    for (const auto& outputs : cells_) largest = std::max(largest, std::ranges::max(outputs));
    const double to_kw = matrix_scale_to_kw(rows_, largest);
    PowerMatrix matrix{period ? *period : period_named(), {}, {}, {}};
    const auto period_order = rising_order(periods);
    for (const std::size_t p : period_order) matrix.period_s.push_back(periods[p]);
    for (const std::size_t h : rising_order(heights)) {
      matrix.hm0_m.push_back(heights[h] * to_m);
      for (const std::size_t p : period_order)
        matrix.kw.push_back(to_kw * (heights_down ? cells_[h][p] : cells_[p][h]));
    }
    if (!(matrix.largest_kw() > 0))
      fail(rows_[header_].line, "the matrix below this header has no output: every cell is zero or empty");
    return matrix;
  }

 private:
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const { throw InputError(csv_.locate(line, cause)); }

  [[nodiscard]] std::optional<double> number(const CsvRow& row, std::string_view cell) const {
    try {
      return csv_.number(trim(cell));
    } catch (const InputError& error) {
      fail(row.line, error.what());
    }
  }

  /// `1.5`, `1.5 m`, or the middle of `1-2`.
  [[nodiscard]] std::optional<double> label(const CsvRow& row, std::size_t column) const {
    if (column >= row.cells.size()) return std::nullopt;
    std::string text = replace_all(replace_all(row.cells[column], "\u2013", "-"), " to ", "-");
    const std::string_view unit = unit_after(text);
    if (unit == "s" || written_unit(unit, "m")) text.resize(text.size() - unit.size());
    const auto ends = split(text, '-');
    if (ends.empty() || ends.size() > 2) return std::nullopt;
    const auto low = number(row, ends.front());
    const auto high = number(row, ends.back());
    return low && high ? std::optional{(*low + *high) / 2} : std::nullopt;
  }

  [[nodiscard]] bool has_labels(const CsvRow& row) const {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (label(row, column)) return true;
    }
    return false;
  }

  static void keep_words(const CsvRow& row, std::size_t columns, std::string& text) {
    for (std::size_t i = 0; i < std::min(columns, row.cells.size()); ++i) text += searchable(row.cells[i]);
  }

  /// The header is the first run of labels that has a label below and to the left of its start.
  bool read_header() {
    const CsvRow& row = rows_[header_];
    std::size_t start = 0;
    while (start < row.cells.size() && !label(row, start)) ++start;
    across_.clear();
    while (const auto value = label(row, start + across_.size())) across_.push_back(*value);
    if (across_.size() < 2) return false;
    const auto rest = std::span(rows_).subspan(header_ + 1);
    const auto below = std::ranges::find_if(rest, [&](const CsvRow& each) { return has_labels(each); });
    if (below == rest.end()) return false;
    // With nothing to its left, the header has either lost its corner or has a number there.
    const auto is_wider = [&](const CsvRow& each) { return each.cells.size() > row.cells.size(); };
    if (start == 0 && std::ranges::none_of(rest, is_wider)) {
      if (across_.front() != 0)
        fail(row.line, "the header's first cell, above the row labels, must be empty or a name");
      across_.erase(across_.begin());
    }
    first_column_ = std::max<std::size_t>(start, 1);
    if (across_.size() < 2 || !label(*below, first_column_ - 1)) return false;
    for (std::size_t i = start + across_.size() + (start == 0 ? 1 : 0); i < row.cells.size(); ++i) {
      if (!is_total(row.cells[i]) && row.cells[i].find_first_of("0123456789") != std::string::npos)
        fail(row.line, excerpt(row.cells[start + across_.size()]) + " is not a height or a period");
    }
    open_ended_ = row.cells.size() > first_column_ + across_.size();
    scale_across_ = metres_in_unit_of(row.cells[start + across_.size() - 1]);
    check_axis(across_, row.line);
    return true;
  }

  static bool is_total(std::string_view cell) { return mentions(searchable(cell), {"total", "sum", "mean", "max"}); }

  void check_axis(const std::vector<double>& axis, std::size_t line) const {
    if (axis.size() > longest_axis) fail(line, fmt::format("a side of the matrix has over {} cells", longest_axis));
    for (const double value : axis) {
      if (std::ranges::count(axis, value) > 1)
        fail(line, fmt::format("the height or period {:g} appears twice", value));
    }
  }

  void read_row(const CsvRow& row) {
    const auto value = label(row, first_column_ - 1);
    const bool is_note = row.cells.size() <= first_column_ + 1 || !has_labels(row);
    if (!value && is_note) return keep_words(row, SIZE_MAX, down_.empty() ? axis_names_ : titles_);
    if (!value && is_total(row.cells[first_column_ - 1])) return;
    if (!value) fail(row.line, excerpt(row.cells[first_column_ - 1]) + " is not a height or a period");
    if (row.cells.size() > first_column_ + across_.size() && !open_ended_)
      fail(row.line, fmt::format("the row has more values than the header, which has {}", across_.size()));
    if (csv_.separator() == ' ' && row.cells.size() < first_column_ + across_.size())
      fail(row.line,
           "the row has fewer values than the header, and spaces do not show which cells are empty. Write 0 in each "
           "empty cell");
    keep_words(row, first_column_, axis_names_);
    keep_words(row, first_column_, row_names_);
    if (!scale_down_) scale_down_ = metres_in_unit_of(row.cells[first_column_ - 1]);
    down_.push_back(*value);
    check_axis(down_, row.line);
    auto& outputs = cells_.emplace_back(across_.size());
    for (std::size_t i = 0; i < outputs.size() && first_column_ + i < row.cells.size(); ++i) {
      const std::string& cell = row.cells[first_column_ + i];
      if (is_missing_cell(cell) || cell == "-") continue;
      const auto output = number(row, cell);
      if (!output || *output < 0) fail(row.line, excerpt(cell) + " is not a power of zero or more");
      outputs[i] = *output;
    }
  }

  /// Periods in seconds are larger numbers than heights in metres. Failing that, `Hs \ Te` names the rows first.
  [[nodiscard]] bool heights_run_down(double to_m) const {
    const auto could_be = [&](const std::vector<double>& heights, const std::vector<double>& periods) {
      return std::ranges::min(heights) * to_m < std::ranges::min(periods) &&
             std::ranges::max(heights) * to_m < std::ranges::max(periods);
    };
    if (could_be(down_, across_) != could_be(across_, down_)) return could_be(down_, across_);
    const bool rows_are_heights = mentions(row_names_, {"hs", "hm0", "hmo", "height"});
    if (rows_are_heights != mentions(row_names_, {"te", "tp", "period"})) return rows_are_heights;
    const std::size_t height = first_mention(axis_names_, {"hs", "hm0", "hmo", "height"});
    const std::size_t period = first_mention(axis_names_, {"te", "tp", "period"});
    if (height == std::string::npos || period == std::string::npos)
      fail(rows_[header_].line,
           "cannot tell whether the rows or the columns are the heights. In the corner cell, name the rows and then "
           "the columns, like Hs \\ Te");
    return height < period;
  }

  [[nodiscard]] Quantity period_named() const {
    for (const std::string& text : {axis_names_, titles_}) {
      const bool energy = mentions(text, {"te", "tes", "energy period"});
      const bool peak = mentions(text, {"tp", "tps", "peak period"});
      if (energy != peak) return energy ? Quantity::te_s : Quantity::tp_s;
    }
    fail(rows_[header_].line,
         "the file does not say whether its periods are Te or Tp. Write Te or Tp in the corner cell, or give "
         "--matrix-period (matrix_period in the config)");
  }

  CsvReader csv_;
  std::vector<CsvRow> rows_;
  std::size_t header_ = 0;
  std::size_t first_column_ = 1;
  bool open_ended_ = false;  ///< The header has more after its labels, such as a column of totals.
  std::string titles_;
  std::string axis_names_;
  std::string row_names_;               ///< The words beside the rows' labels.
  std::optional<double> scale_across_;  ///< To metres, where the labels have a unit of length.
  std::optional<double> scale_down_;
  std::vector<double> across_;
  std::vector<double> down_;
  std::vector<std::vector<double>> cells_;
};

}  // namespace

PowerMatrix parse_power_matrix(std::string_view text, const std::string& source, std::optional<Quantity> period) {
  refuse_empty_or_html(text, source);
  return MatrixReader(text, source).matrix(period);
}

PowerMatrix read_power_matrix(const std::filesystem::path& file, std::optional<Quantity> period) {
  return parse_power_matrix(decode_text(read_file(file, largest_file)), file.string(), period);
}

std::optional<Quantity> matrix_period_named(std::string_view name) {
  if (name.empty()) return std::nullopt;
  if (lower(name) == "te") return Quantity::te_s;
  if (lower(name) == "tp") return Quantity::tp_s;
  throw UsageError(unknown_name("period", name, {"te", "tp"}));
}

}  // namespace buoyd::tables
