#include "app/ingest/model_runs.h"

#include <algorithm>
#include <cerrno>
#include <csignal>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "base/strings.h"
#include "formats/scratch_file.h"
#include "formats/table.h"
#include "text/bytes.h"

namespace buoyd {
namespace {

namespace fs = std::filesystem;

/// The whole run or nothing: one with a bad row is as likely half-written as wrong.
Batch read_run(const fs::path& file, const std::string& name, const ModelConfig& model, const StoredStationInfo& known,
               Time now) {
  Input input{file, name, model.reading};
  if (!input.options.hints.near) input.options.hints.near = known.site.position;
  input.options.hints.fallback_depth_m = known.site.depth_m;
  Batch run;
  format_of(input).read(input, [&](Batch piece) { append(run, std::move(piece)); });
  if (run.problems.bad_rows > 0) throw InputError(run.problems.messages.front());
  if (run.records.empty()) throw InputError(name + ": holds no sea states");
  if (const auto doubt = models::doubt_about_place(run, input.options.hints); !doubt.empty())
    throw InputError(doubt + "; if it is the one meant, name it with point");
  if (model.hindcast) {
    run.cycle.reset();
  } else if (!run.cycle) {
    run.cycle = run.records.front().time;
  }
  // A run that is about to start is in force already. One for a later day must not displace today's.
  if (run.cycle > now && *run.cycle <= now + 6h) date_from_fetch(run, now);
  run.rank = Rank::realtime;
  return run;
}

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

class FolderFeed final : public Feed {
 public:
  explicit FolderFeed(ModelConfig model) : model_(std::move(model)) {}

  Task<> poll(Poll& poll) override {
    const StoredStationInfo known = co_await poll.known();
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
      if (!outcomes_.contains(version)) outcomes_[version] = co_await take(poll, file, version, known);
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
    for (const auto& entry : fs::directory_iterator(model_.path, error)) {
      std::error_code gone;
      const auto modified = entry.last_write_time(gone);
      const bool settled = abs(fs::file_time_type::clock::now() - modified) >= model_.settle;
      const bool wanted = entry.is_regular_file(gone) && !is_temporary(entry.path()) && !has_finer_twin(entry.path());
      if (wanted && settled && !is_being_written(entry.path())) files.emplace(modified, entry.path());
    }
    if (error) throw FeedError(fmt::format("{}: {}", model_.path.string(), error.message()), 0);
    return files;
  }

  /// Why the file was refused, or empty.
  Task<std::string> take(Poll& poll, const fs::path& file, const std::string& version, const StoredStationInfo& known) {
    const bool taken_before = co_await poll.remembers(version);
    if (taken_before) co_return "";
    try {
      Batch run = read_run(file, file.filename().string(), model_, known, poll.now());
      if (version_of(file) != version) co_return "";
      co_await poll.store(run);
    } catch (const InputError& error) {
      co_return error.what();
    }
    co_await poll.remember(version);
    co_return "";
  }

  ModelConfig model_;
  std::map<std::string, std::string> outcomes_;
  Time forgotten_;
};

class UrlFeed final : public Feed {
 public:
  explicit UrlFeed(ModelConfig model) : model_(std::move(model)) {}

  Task<> poll(Poll& poll) override {
    const std::string name = "the run of " + model_.name;
    Request request;
    request.url = model_.url;
    request.max_bytes = max_input_bytes;
    request.only_if_changed(etag_, last_modified_);
    const Reply reply = co_await poll.fetch(request);
    if (reply.status == 304) co_return;
    if (!reply.ok()) throw FeedError(name, reply);
    const StoredStationInfo known = co_await poll.known();
    Batch run =
        parse_reply(reply, [&] { return read_run(ScratchFile(reply.body).path(), name, model_, known, poll.now()); });
    co_await poll.store(run);
    etag_ = reply.etag;
    last_modified_ = reply.last_modified;
  }

 private:
  ModelConfig model_;
  std::string etag_;
  std::string last_modified_;
};

}  // namespace

std::unique_ptr<Feed> folder_feed(const ModelConfig& model) {
  return std::make_unique<FolderFeed>(model);
}

std::unique_ptr<Feed> url_feed(const ModelConfig& model) {
  return std::make_unique<UrlFeed>(model);
}

}  // namespace buoyd
