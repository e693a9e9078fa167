#pragma once

#include <functional>

#include "support/basics.h"

namespace buoyd::test {

using Words = std::vector<std::string>;

Words operator+(Words first, const Words& second);

/// Waits for something that another process or thread will do. False after 90 s, or longer in a slow build.
bool eventually(const std::function<bool()>& condition);

/// A child process, killed if it is still running at the end. It runs in a folder of its own.
class Process {
 public:
  explicit Process(const Words& command, const Words& environment = {});
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// The exit status, or 128 plus the signal. A process that `eventually` gives up on is killed.
  int wait();
  void signal(int number) const;
  int stop();
  [[nodiscard]] bool running();
  [[nodiscard]] int pid() const { return pid_; }
  [[nodiscard]] std::string out() const { return read_file(dir_ / ".out"); }
  [[nodiscard]] std::string err() const { return read_file(dir_ / ".err"); }
  /// For a daemon: the address that it prints once it is ready, without the final slash.
  [[nodiscard]] std::string url();

 private:
  TempDir dir_;
  int pid_ = -1;
  std::optional<int> status_;
};

struct Result {
  int status;
  std::string out;
  std::string err;

  /// Requires success.
  [[nodiscard]] Json json() const;
};

Result run(const Words& command, const Words& environment = {});
inline Words buoyd_with(const Words& arguments) {
  return Words{BUOYD_BINARY} + arguments;
}
inline Result buoyd(const Words& arguments, const Words& environment = {}) {
  return run(buoyd_with(arguments), environment);
}
/// Requires success.
std::string buoyd_ok(const Words& arguments);

/// The first column of each row, through SQLite itself. Empty if the query fails.
Words sql(const std::string& database, const std::string& query);

}  // namespace buoyd::test
