#pragma once

#include "arrays/dataset.h"

/// OPeNDAP's DAP2, as THREDDS speaks it. Every failure is an InputError that names the source.
namespace buoyd {

[[nodiscard]] bool is_dap2(std::string_view first_bytes);

/// The variables of a `.dds` in the order of their data. Grids and Structures are flattened, so a map can occur twice.
[[nodiscard]] std::vector<Variable> parse_dds(std::string_view text, const std::string& source);

/// A string attribute from a `.das`, or empty.
[[nodiscard]] std::string das_attribute(std::string_view text, std::string_view name);

/// The message of an `Error { ... }` body, which can come with any status.
[[nodiscard]] std::optional<std::string> dap2_error(std::string_view body);

/// A whole `.dods` reply. One that is cut short is refused.
class Dap2Reply final : public Dataset {
 public:
  Dap2Reply(std::string_view bytes, std::string source);

  [[nodiscard]] std::vector<double> raw(const Variable& variable, Rows rows) const override;
  [[nodiscard]] std::vector<std::string> strings(const Variable& variable) const override;

 private:
  std::map<std::string, std::vector<double>> numbers_;
  std::map<std::string, std::vector<std::string>> strings_;
};

}  // namespace buoyd
