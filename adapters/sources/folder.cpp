#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "base/strings.h"
#include "formats/table.h"
#include "sources/model_keys.h"
#include "sources/run_file.h"

namespace buoyd {
namespace {

namespace fs = std::filesystem;

/// Linux grants a read lease only on a file that nobody has open for writing. Where leases are not allowed, as on
/// another user's file, the settling time has to do.
bool is_being_written(const fs::path& file) {
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) return false;
  // A writer that comes just now would raise SIGIO, which kills; SIGURG is ignored.
  fcntl(descriptor, F_SETSIG, SIGURG);
  const bool refused = fcntl(descriptor, F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
  close(descriptor);
  return refused;
}

bool is_temporary(const fs::path& file) {
  const std::string name = lower(file.filename().string());
  const std::array endings{".tmp", ".part", ".partial", ".filepart", "~"};
  return name.starts_with('.') ||
         std::ranges::any_of(endings, [&](const char* ending) { return name.ends_with(ending); });
}

std::string version_of(const fs::path& file) {
  std::error_code gone;
  return fmt::format("{} {} {}", file.filename().string(), fs::file_size(file, gone),
                     fs::last_write_time(file, gone).time_since_epoch().count());
}

/// A file is taken once nothing has it open for writing and it has been left alone for the `settle` time, and again
/// whenever it changes. Hidden files, and those named like `.tmp` or `.part`, are passed over.
class FolderFeed final : public Feed {
 public:
  FolderFeed(ModelSettings model, fs::path path, Duration settle)
      : model_(std::move(model)), path_(std::move(path)), settle_(settle) {}

  Task<> poll(Poll& poll) override {
    const StoredStationInfo station = co_await poll.known();
    // A file can be refused for want of the station's position or of a permission, which may come.
    if (abs(poll.now() - forgotten_) >= 1h) {
      std::erase_if(outcomes_, [](const auto& outcome) { return !outcome.second.empty(); });
      forgotten_ = poll.now();
    }
    std::map<std::string, std::string> present;
    const auto files = settled_files();
    for (const auto& entry : files) {
      const fs::path& file = entry.second;
      const std::string version = version_of(file);
      if (!outcomes_.contains(version)) outcomes_[version] = co_await take(poll, file, version, station);
      present[version] = outcomes_[version];
    }
    outcomes_ = present;
    for (const auto& [version, error] : outcomes_) {
      if (!error.empty()) poll.partly_failed(error);
    }
  }

 private:
  /// Oldest first.
  [[nodiscard]] std::multimap<fs::file_time_type, fs::path> settled_files() const {
    std::error_code error;
    std::multimap<fs::file_time_type, fs::path> files;
    for (const auto& entry : fs::directory_iterator(path_, error)) {
      std::error_code gone;
      const auto modified = entry.last_write_time(gone);
      const bool settled = abs(fs::file_time_type::clock::now() - modified) >= settle_;
      const bool wanted = entry.is_regular_file(gone) && !is_temporary(entry.path()) && !has_finer_twin(entry.path());
      if (wanted && settled && !is_being_written(entry.path())) files.emplace(modified, entry.path());
    }
    if (error) throw FeedError(fmt::format("{}: {}", path_.string(), error.message()), 0);
    return files;
  }

  /// Why the file was refused, or empty.
  Task<std::string> take(Poll& poll, const fs::path& file, const std::string& version,
                         const StoredStationInfo& station) {
    const bool taken_before = co_await poll.remembers(version);
    if (taken_before) co_return "";
    try {
      std::vector<Batch> runs = read_runs(file, file.filename().string(), model_, station, poll.now());
      if (version_of(file) != version) co_return "";
      const std::string refusal = co_await store_runs(poll, runs);
      if (!refusal.empty()) co_return refusal;
    } catch (const InputError& error) {
      co_return error.what();
    }
    co_await poll.remember(version);
    co_return "";
  }

  ModelSettings model_;
  fs::path path_;
  Duration settle_;
  std::map<std::string, std::string> outcomes_;
  Time forgotten_;
};

FeedFactory read_folder_model(const TomlSection& section, const StationId& /*station*/, ModelSettings& model) {
  const fs::path path = section.path("path").value();
  const Duration settle = section.duration("settle", 0s).value_or(30s);
  read_run_file_keys(section, model);
  return {.live = [=](const FeedContext& /*context*/) { return std::make_unique<FolderFeed>(model, path, settle); },
          .poll = section.duration("poll")};
}

}  // namespace

Source folder_source() {
  return {.name = "folder",
          .defaults = {.poll = 1min, .timeout = 5min},
          .models = ModelSource{.name = "folder",
                                .required_keys = {"path"},
                                .optional_keys = run_file_keys_and("settle"),
                                .read = &read_folder_model}};
}

}  // namespace buoyd
