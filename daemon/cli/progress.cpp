#include "cli/progress.h"

#include <cstdio>

#include <fmt/format.h>
#include <unistd.h>

#include "base/strings.h"

namespace buoyd {

using namespace std::chrono_literals;

constexpr std::chrono::milliseconds log_interval = 10s;

Progress::Progress(std::string label)
    : label_(std::move(label)),
      on_terminal_(isatty(STDERR_FILENO) == 1),
      next_draw_(std::chrono::steady_clock::now() + (on_terminal_ ? 200ms : log_interval)) {}

void Progress::show(std::size_t done, std::size_t total, std::string_view detail) {
  constexpr std::size_t width = 24;
  const auto now = std::chrono::steady_clock::now();
  if (total == 0 || now < next_draw_) return;
  next_draw_ = now + (on_terminal_ ? 80ms : log_interval);
  if (!on_terminal_) return fmt::print(stderr, "{}: {} of {} {}\n", label_, done, total, one_line(detail));
  const std::string filled(std::min(done, total) * width / total, '#');
  fmt::print(stderr, "\r\x1b[K{} [{:.<{}}] {}/{} {}", label_, filled, width, done, total, one_line(clip(detail, 30)));
  drawn_ = true;
}

void Progress::clear() {
  if (drawn_) std::fputs("\r\x1b[K", stderr);
  drawn_ = false;
}

}  // namespace buoyd
