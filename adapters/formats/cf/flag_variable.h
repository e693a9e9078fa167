#pragma once

#include "arrays/dataset.h"

namespace buoyd::cf {

/// A provider's quality flags, read by the meanings that the file gives them. The same number means different things:
/// 2 is "probably good" for Copernicus, "not evaluated" for QARTOD and a dead sensor for NERACOOS.
class FlagVariable {
 public:
  /// A `scheme`, such as `qartod`, is the user's word and overrules the file.
  explicit FlagVariable(const Variable& variable, std::string_view scheme = "");

  [[nodiscard]] const Variable& variable() const { return *variable_; }
  /// False for a status that says nothing of quality.
  [[nodiscard]] bool judges_quality() const;
  [[nodiscard]] Flag flag_for(double value) const;

 private:
  struct Meaning {
    double value;
    std::optional<Flag> flag;  ///< Nothing for words that are not known.
  };

  const Variable* variable_;
  bool is_bit_field_ = false;
  std::vector<Meaning> meanings_;
};

/// The flags of a variable: those that it names as ancillary, and those named after it.
[[nodiscard]] std::vector<FlagVariable> flags_of(const Dataset& dataset, const Variable& variable);

}  // namespace buoyd::cf
