#include <map>

#include <fmt/format.h>

#include "formats/table.h"
#include "sources/folder/feeds.h"
#include "sources/folder/files.h"
#include "sources/run_file.h"

namespace buoyd::folder {
namespace {

namespace fs = std::filesystem;

std::string version_of(const fs::path& file) {
  std::error_code gone;
  return fmt::format("{} {} {}", file.filename().string(), fs::file_size(file, gone),
                     fs::last_write_time(file, gone).time_since_epoch().count());
}

class ModelFolder final : public Feed {
 public:
  ModelFolder(ModelSettings model, fs::path path, Duration settle)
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

}  // namespace

std::unique_ptr<Feed> model_feed(const ModelSettings& model, const fs::path& path, Duration settle) {
  return std::make_unique<ModelFolder>(model, path, settle);
}

}  // namespace buoyd::folder
