#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "base/errors.h"

namespace buoyd {

/// Walks through decoded text and knows where it is, for messages.
class Lines {
 public:
  static constexpr std::size_t longest_line = std::size_t{1} << 20U;

  Lines(std::string_view text, std::string_view source) : rest_(text), source_(source) {}

  /// False at the end. Throws InputError at a line past the limit.
  bool next() {
    if (rest_.empty()) return false;
    const auto end = rest_.find('\n');
    terminated_ = end != std::string_view::npos;
    line_ = rest_.substr(0, end);
    rest_.remove_prefix(terminated_ ? end + 1 : rest_.size());
    if (line_.ends_with('\r')) line_.remove_suffix(1);
    ++number_;
    if (line_.size() > longest_line) fail("the line is longer than the limit of 1 MB");
    return true;
  }

  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::size_t number() const { return number_; }
  /// False for a last line without a line end, which may have been cut.
  [[nodiscard]] bool terminated() const { return terminated_; }

  /// `file:line: cause`.
  [[nodiscard]] std::string locate(std::string_view cause) const {
    return std::string(source_) + ":" + std::to_string(number_) + ": " + std::string(cause);
  }

  [[noreturn]] void fail(std::string_view cause) const { throw InputError(locate(cause)); }

  /// Calls `work`, and gives any InputError of its this line's place.
  template <class Work>
  auto at_this_line(Work work) const {
    try {
      return work();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }

 private:
  std::string_view rest_;
  std::string_view source_;
  std::string_view line_;
  std::size_t number_ = 0;
  bool terminated_ = true;
};

}  // namespace buoyd
