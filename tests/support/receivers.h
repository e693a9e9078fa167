#pragma once

#include "support/servers.h"

/// Debian's own receivers, which scripts/unpack-receivers puts under the build folder.
namespace buoyd::test {

/// Runs one of their programs, named by its path below /usr.
Words receiver_command(const std::string& program, const Words& arguments);

/// One of them on a free loopback port, ready for connections.
class Receiver {
 public:
  enum class Kind { alertmanager, influxdb, mosquitto, smtp };
  explicit Receiver(Kind kind);

  [[nodiscard]] std::string url(const std::string& scheme = "http") const {
    return fmt::format("{}://127.0.0.1:{}", scheme, port);
  }

  TempDir dir;
  int port = free_port();

 private:
  std::optional<Process> process_;
};

}  // namespace buoyd::test
