#include "support/process.h"

#include <csignal>
#include <thread>

#include <fcntl.h>
#include <spawn.h>
#include <sqlite3.h>
#include <sys/wait.h>
#include <unistd.h>

namespace buoyd::test {
namespace {

std::vector<char*> pointers(Words& texts) {
  std::vector<char*> all;
  for (auto& text : texts) all.push_back(text.data());
  all.push_back(nullptr);
  return all;
}

int decode(int status) {
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

bool eventually(const std::function<bool()>& condition) {
  const auto give_up = std::chrono::steady_clock::now() + BUOYD_SLOWDOWN * 90s;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > give_up) return false;
    std::this_thread::sleep_for(2ms);
  }
  return true;
}

Process::Process(const Words& command, const Words& environment) {
  Words arguments = command;
  // An empty config keeps one that is installed on this machine out of the test.
  Words variables = environment + Words{"BUOYD_CONFIG=" + dir_.write(".toml", "")};
  // A source left at its default URL meets a proxy that is not there, and so never a provider.
  variables = variables + Words{"https_proxy=http://127.0.0.1:0", "no_proxy=", "NO_PROXY="};
  for (char** inherited = environ; *inherited != nullptr; ++inherited) variables.emplace_back(*inherited);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 1, dir_.write(".out", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 2, dir_.write(".err", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addchdir_np(&actions, dir_.path().c_str());
  posix_spawn_file_actions_addclosefrom_np(&actions, 3);
  const int error = posix_spawnp(&pid_, command.front().c_str(), &actions, nullptr, pointers(arguments).data(),
                                 pointers(variables).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw Error("cannot start " + command.front());
}

Process::~Process() {
  if (!running()) return;
  signal(SIGKILL);
  wait();
}

bool Process::running() {
  int status = 0;
  if (!status_ && waitpid(pid_, &status, WNOHANG) == pid_) status_ = decode(status);
  return !status_;
}

int Process::wait() {
  if (!eventually([this] { return !running(); })) {
    UNSCOPED_INFO("the process did not end in time, and was killed");
    signal(SIGKILL);
  }
  int status = 0;
  if (!status_ && waitpid(pid_, &status, 0) == pid_) status_ = decode(status);
  return status_.value_or(-1);
}

void Process::signal(int number) const {
  if (!status_) kill(pid_, number);
}

int Process::stop() {
  signal(SIGTERM);
  const int status = wait();
  if (status != 0) UNSCOPED_INFO(err());
  return status;
}

std::string Process::url() {
  eventually([&] { return contains(out(), "\n") || !running(); });
  INFO(err());
  const std::string text = out();
  const auto start = text.rfind("http://");
  REQUIRE(start != std::string::npos);
  return text.substr(start, text.find_first_of("/\n", start + 7) - start);
}

Json Result::json() const {
  INFO(err);
  REQUIRE(status == 0);
  return Json::parse(out);
}

Result run(const Words& command, const Words& environment) {
  Process process(command, environment);
  const int status = process.wait();
  return {status, process.out(), process.err()};
}

std::string buoyd_ok(const Words& arguments) {
  const Result result = buoyd(arguments);
  INFO(result.err);
  REQUIRE(result.status == 0);
  return result.out;
}

Words sql(const std::string& database, const std::string& query) {
  sqlite3* connection = nullptr;
  Words rows;
  sqlite3_open_v2(database.c_str(), &connection,
                  query.starts_with("SELECT") ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE,
                  nullptr);
  sqlite3_busy_timeout(connection, 10000);
  const auto collect = [](void* into, int /*count*/, char** cells, char** /*names*/) {
    static_cast<Words*>(into)->emplace_back(cells[0] == nullptr ? "" : cells[0]);
    return 0;
  };
  sqlite3_exec(connection, query.c_str(), collect, &rows, nullptr);
  sqlite3_close(connection);
  return rows;
}

}  // namespace buoyd::test
