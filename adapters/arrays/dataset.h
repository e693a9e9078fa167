#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "base/errors.h"
#include "data/batch.h"

namespace buoyd {

/// The most values that one read may return.
constexpr std::size_t max_array_values = std::size_t{32} << 20U;

/// The most times in one file.
constexpr std::size_t max_array_times = 10'000'000;

struct Dimension {
  std::string name;
  std::size_t size = 0;
};

struct Attributes {
  std::map<std::string, std::string> text;  ///< Several strings are joined by line ends.
  std::map<std::string, double> numbers;
  std::map<std::string, std::vector<double>> lists{};  ///< Those with more than one number.

  /// None, one or several.
  [[nodiscard]] std::vector<double> all_numbers(const std::string& name) const;
};

struct Variable {
  enum class Type : std::uint8_t { byte, int16, uint16, int32, uint32, float32, float64, string };
  std::string name;
  Type type = Type::float32;
  std::vector<Dimension> dimensions;  ///< A string's own length is not among them.
  Attributes attributes;

  /// A text attribute, or empty.
  [[nodiscard]] std::string attribute(const std::string& key) const;
  [[nodiscard]] bool has_dimension(std::string_view dimension) const;
  /// 1 for a scalar.
  [[nodiscard]] std::size_t row_count() const { return dimensions.empty() ? 1 : dimensions.front().size; }
  /// Throws InputError past `max_array_values`.
  [[nodiscard]] std::size_t values_per_row() const;
};

/// A range along a dimension: a variable's first, unless said otherwise.
struct Rows {
  std::size_t first = 0;
  std::size_t count = 0;
};

/// Cuts `total` rows into ranges small enough to hold in memory.
[[nodiscard]] std::vector<Rows> pieces(std::size_t total, std::size_t values_per_row);

/// Named arrays, as a NetCDF file or a DAP2 reply holds them. Every failure is an InputError that names the source.
class Dataset {
 public:
  virtual ~Dataset() = default;

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  [[nodiscard]] const Attributes& attributes() const { return attributes_; }
  /// A global text attribute, or empty.
  [[nodiscard]] std::string attribute(const std::string& name) const;
  [[nodiscard]] const Variable* find(std::string_view name) const;
  [[nodiscard]] const Variable& require(std::string_view name) const;

  /// As stored. The rows must exist.
  [[nodiscard]] virtual std::vector<double> raw(const Variable& variable, Rows rows) const = 0;
  /// The same for a range along each dimension.
  [[nodiscard]] virtual std::vector<double> raw_block(const Variable& variable, std::span<const Rows> ranges) const;
  [[nodiscard]] virtual std::vector<std::string> strings(const Variable& variable) const = 0;

  /// Scaled, with NaN for the fill value. `valid_min` is ignored, because packed files get it wrong.
  [[nodiscard]] std::vector<double> values(std::string_view name) const;
  /// The same for some rows, which must have `per_row` values each.
  [[nodiscard]] std::vector<double> values(std::string_view name, Rows rows, std::size_t per_row) const;
  /// The same for a range along each dimension, the last of which varies fastest.
  [[nodiscard]] std::vector<double> block(const Variable& variable, std::span<const Rows> ranges) const;
  /// All NaN if the variable is absent.
  [[nodiscard]] std::vector<double> optional_values(std::string_view name, Rows rows, std::size_t per_row) const;
  [[nodiscard]] std::optional<double> first_value(std::string_view name) const;
  [[nodiscard]] std::optional<Position> position(std::string_view latitude, std::string_view longitude) const;

  /// By the variable's CF units, else as Unix seconds; rounded to the second. Nothing where a time is impossible.
  [[nodiscard]] std::vector<std::optional<Time>> times(std::string_view name) const;

  [[noreturn]] void fail(std::string_view cause) const;

  /// Calls `work`, and puts the source's name before the bare cause of any InputError of its.
  template <class Work>
  auto naming_source(Work work) const {
    try {
      return work();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }

 protected:
  explicit Dataset(std::string source) : source_(std::move(source)) {}
  Dataset(const Dataset&) = default;
  Dataset(Dataset&&) = default;
  Dataset& operator=(const Dataset&) = default;
  Dataset& operator=(Dataset&&) = default;

  std::vector<Variable> variables_;
  Attributes attributes_;

 private:
  std::string source_;
};

/// Adds one row of arrays as a record, or counts it if it lacks its time or a band. Returns the record, or null.
Record* add_spectral_row(Batch& batch, std::size_t index, std::optional<Time> time, Spectrum spectrum);

}  // namespace buoyd
