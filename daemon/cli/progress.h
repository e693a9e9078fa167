#pragma once

#include <chrono>
#include <string>

namespace buoyd {

/// A bar on the standard error, drawn once the work has proved to be long. A log gets a line now and then instead.
class Progress {
 public:
  explicit Progress(std::string label);
  ~Progress() { clear(); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(std::size_t done, std::size_t total, std::string_view detail = {});
  /// Makes way for a message. The next `show` draws the bar again.
  void clear();

 private:
  std::string label_;
  bool on_terminal_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point next_draw_;
};

}  // namespace buoyd
