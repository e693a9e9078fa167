#pragma once

#include "arrays/dataset.h"

namespace buoyd {

/// Whether a line of dashes follows the DDS, where a binary reply has `Data:`.
[[nodiscard]] bool is_dap2_text(std::string_view text);

/// A whole `.ascii` reply, as THREDDS and ERDDAP's griddap write it. One that is cut short is refused.
class Dap2TextReply final : public Dataset {
 public:
  Dap2TextReply(std::string_view text, std::string source);

  [[nodiscard]] std::vector<double> raw(const Variable& variable, Rows rows) const override;
  [[nodiscard]] std::vector<std::string> strings(const Variable& variable) const override;

 private:
  std::map<std::string, std::vector<double>> numbers_;
  std::map<std::string, std::vector<std::string>> strings_;
};

}  // namespace buoyd
