#include "support/receivers.h"

namespace buoyd::test {
namespace {

const std::string root = BUOYD_SOURCE "/build/receivers";

Words environment() {
  std::string libraries;
  for (const auto& folder : {root + "/usr/lib", root + "/lib"}) {
    std::error_code absent;
    for (const auto& entry : fs::directory_iterator(folder, absent)) libraries += entry.path().string() + ":";
  }
  return {"env", "--chdir", root + "/usr/bin", "LD_LIBRARY_PATH=" + libraries + root,
          "PYTHONPATH=" + root + "/usr/lib/python3/dist-packages"};
}

Words start_command(Receiver::Kind kind, const TempDir& dir, int port) {
  const std::string address = fmt::format("127.0.0.1:{}", port);
  if (kind == Receiver::Kind::alertmanager) {
    // The example config, so that it is checked too; but its receiver is a port that the test owns.
    const std::string config =
        replace_all(read_file(BUOYD_SOURCE "/config/alertmanager.yml"), "127.0.0.1:9000", address);
    return receiver_command("bin/prometheus-alertmanager",
                            {"--config.file", dir.write("config.yml", config), "--storage.path", dir / "data",
                             "--web.listen-address", address, "--cluster.listen-address="});
  }
  if (kind == Receiver::Kind::influxdb) {
    return receiver_command(
        "bin/influxd",
        {"-config",
         dir.write("config", fmt::format("reporting-enabled = false\nbind-address = '127.0.0.1:{0}'\n[meta]\ndir = "
                                         "'{1}/meta'\n[data]\ndir = '{1}/data'\nwal-dir = '{1}/wal'\n"
                                         "[monitor]\nstore-enabled = false\n[http]\nbind-address = '{2}'\n",
                                         free_port(), dir.path(), address))});
  }
  if (kind == Receiver::Kind::mosquitto) {
    return receiver_command(
        "sbin/mosquitto",
        {"-c", dir.write("config", fmt::format("listener {} 127.0.0.1\nallow_anonymous true\n", port))});
  }
  return environment() + Words{"/usr/bin/python3",          "-m",        "aiosmtpd", "-n", "-l", address, "-c",
                               "aiosmtpd.handlers.Mailbox", dir / "mail"};
}

}  // namespace

Words receiver_command(const std::string& program, const Words& arguments) {
  INFO("run scripts/unpack-receivers");
  REQUIRE(fs::exists(root + "/usr/" + program));
  return environment() + Words{root + "/usr/" + program} + arguments;
}

Receiver::Receiver(Kind kind) {
  process_.emplace(start_command(kind, dir, port));
  eventually([&] { return !process_->running() || Socket(url()).connected(); });
  INFO(process_->err());
  REQUIRE(process_->running());
}

}  // namespace buoyd::test
