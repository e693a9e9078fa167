#include "sources/cdip/history_feed.h"

#include <algorithm>
#include <list>

#include <fmt/format.h>

#include "sources/cdip/mop_feed.h"
#include "sources/cdip/remote_file.h"
#include "sources/history_feed.h"

namespace buoyd::cdip {
namespace {

/// Three weeks of records, and about 2 MB.
constexpr std::size_t rows_per_piece = 1000;
/// Deployments are numbered from 1, and one that gave no data has no file.
constexpr int absent_deployments_to_stop = 4;
constexpr int last_deployment = 99;

/// A file that exists, with what its first and last rows tell.
struct ArchiveFile {
  std::string path;
  RemoteFile file;
  Period span{};
  std::optional<double> depth_m{};
  std::size_t bands = 0;
  bool read = true;  ///< Its own records are wanted.
};

class ArchiveFeed : public HistoryFeed {
 public:
  [[nodiscard]] std::string download_size(Time now) const override {
    constexpr double megabytes_a_year = 35;
    constexpr int first_directional_year = 1991;
    return fmt::format("{} MB for each year that CDIP has, so {}.", megabytes_a_year,
                       describe_download(years_to_fetch(wanted_, first_directional_year, now), megabytes_a_year));
  }

 protected:
  ArchiveFeed(std::string root_url, Period wanted) : root_(std::move(root_url)), wanted_(wanted) {}

  /// Null if there is no such file.
  Task<ArchiveFile*> open(Poll& poll, const std::string& path) {
    ArchiveFile archive{path, RemoteFile(root_, path)};
    const bool exists = co_await archive.file.describe(poll);
    if (!exists || archive.file.record_count() == 0) co_return nullptr;
    archive.bands = archive.file.band_count();
    Rows first_row{0, 1};
    Rows last_row{archive.file.record_count() - 1, 1};
    const Batch first = co_await archive.file.take(poll, first_row);
    const Batch last = co_await archive.file.take(poll, last_row);
    archive.depth_m = first.site.depth_m;
    if (first.records.empty() || last.records.empty()) {
      const auto times = co_await archive.file.times(poll);
      archive.span = span_of(times).value_or(archive.span);
    } else {
      archive.span = {first.records.front().time, last.records.back().time};
    }
    co_return &archives_.emplace_back(std::move(archive));
  }

  /// `adjust` may change or drop each batch's records before they are stored.
  Task<> add_pieces(Poll& poll, ArchiveFile& archive, std::vector<ArchivePiece>& all,
                    const std::function<void(Batch&)>& adjust) {
    if (!overlaps(archive.span)) co_return;
    const auto times = co_await archive.file.times(poll);
    for (std::size_t first = 0; first < times.size(); first += rows_per_piece) {
      const Rows rows{first, std::min(rows_per_piece, times.size() - first)};
      const Period span = span_of(std::span(times).subspan(rows.first, rows.count)).value_or(archive.span);
      if (!overlaps(span)) continue;
      const auto fetch = [this, &archive, rows, span, adjust](Poll& during) {
        return read(during, archive, rows, span, adjust);
      };
      all.push_back({"spectra", span, fetch});
    }
  }

  std::string root_;
  Period wanted_;
  std::list<ArchiveFile> archives_;

 private:
  [[nodiscard]] bool overlaps(Period span) const { return span.from <= wanted_.to && span.to >= wanted_.from; }

  static std::optional<Period> span_of(std::span<const std::optional<Time>> times) {
    std::optional<Period> span;
    for (const auto& time : times) {
      if (time) span = span ? Period{std::min(span->from, *time), std::max(span->to, *time)} : Period{*time, *time};
    }
    return span;
  }

  Task<bool> read(Poll& poll, ArchiveFile& archive, Rows rows, Period span, const std::function<void(Batch&)>& adjust) {
    // Files are rewritten, so the rows alone do not say what was read.
    const std::string name = fmt::format("{} {}+{} {} {}", archive.path, rows.first, rows.count, format_time(span.from),
                                         format_time(span.to));
    const bool stored = co_await has_been_stored(poll, name, span, wanted_);
    if (stored) co_return true;
    while (rows.count > 0) {
      Batch batch = co_await archive.file.take(poll, rows);
      keep_within(batch, wanted_);
      adjust(batch);
      co_await poll.store(batch);
    }
    const std::string receipt = receipt_for(name, span, wanted_);
    // Rows ahead of our clock were set aside.
    if (span.to <= poll.now() || span.to == latest_time) co_await poll.remember(receipt);
    co_return true;
  }
};

class BuoyHistory final : public ArchiveFeed {
 public:
  BuoyHistory(const std::string& root_url, std::string station, Period wanted)
      : ArchiveFeed(root_url, wanted), station_(std::move(station)) {}

 private:
  Task<std::vector<ArchivePiece>> pieces(Poll& poll) override {
    archives_.clear();
    deployments_.clear();
    const std::string start = fmt::format("cdip/archive/{0}p1/{0}p1_", station_);
    const std::string historic_path = start + "historic.nc";
    const std::string realtime_path = fmt::format("cdip/realtime/{}p1_rt.nc", station_);
    ArchiveFile* historic = co_await open(poll, historic_path);
    for (int number = 1, absent = 0; absent < absent_deployments_to_stop && number <= last_deployment; ++number) {
      const std::string path = fmt::format("{}d{:02}.nc", start, number);
      ArchiveFile* deployment = co_await open(poll, path);
      absent = deployment == nullptr ? absent + 1 : 0;
      if (deployment == nullptr || deployment->span.to == latest_time) continue;
      deployment->read =
          historic == nullptr || deployment->bands != historic->bands || deployment->span.from > historic->span.to;
      deployments_.push_back(deployment);
    }
    ArchiveFile* realtime = co_await open(poll, realtime_path);

    std::vector<ArchivePiece> all;
    const std::function<void(Batch&)> as_it_is = [](Batch& /*unchanged*/) {};
    const std::function<void(Batch&)> by_deployment = [this](Batch& batch) { follow_deployments(batch); };
    if (historic != nullptr) co_await add_pieces(poll, *historic, all, by_deployment);
    for (ArchiveFile* deployment : deployments_) {
      if (deployment->read) co_await add_pieces(poll, *deployment, all, as_it_is);
    }
    if (realtime != nullptr) co_await add_pieces(poll, *realtime, all, as_it_is);
    if (historic == nullptr) poll.lacks("historic file", wanted_);
    co_return all;
  }

  [[nodiscard]] const ArchiveFile* deployment_at(Time time) const {
    const auto found =
        std::ranges::find_if(deployments_, [time](const ArchiveFile* each) { return each->span.contains(time); });
    return found == deployments_.end() ? nullptr : *found;
  }

  void follow_deployments(Batch& batch) const {
    std::erase_if(batch.records, [this](const Record& record) {
      const ArchiveFile* deployment = deployment_at(record.time);
      return deployment != nullptr && deployment->read;
    });
    for (Record& record : batch.records) {
      const ArchiveFile* deployment = deployment_at(record.time);
      if (deployment != nullptr && deployment->depth_m) record.depth_m = deployment->depth_m;
    }
  }

  std::string station_;
  std::vector<ArchiveFile*> deployments_;
};

class MopHistory final : public ArchiveFeed {
 public:
  MopHistory(const std::string& root_url, std::string point, Period wanted)
      : ArchiveFeed(root_url, wanted), point_(std::move(point)) {}

 private:
  Task<std::vector<ArchivePiece>> pieces(Poll& poll) override {
    archives_.clear();
    std::vector<ArchivePiece> all;
    for (const char* kind : kinds) {
      const std::string path = mop_path(point_, kind);
      ArchiveFile* archive = co_await open(poll, path);
      const std::function<void(Batch&)> as_model = [](Batch& batch) { batch.from_model = true; };
      if (archive == nullptr) poll.lacks(kind, wanted_);
      if (archive != nullptr) co_await add_pieces(poll, *archive, all, as_model);
    }
    co_return all;
  }

  /// Where the two overlap, the hindcast is stored last and so stands.
  static constexpr std::array kinds{"nowcast", "hindcast"};
  std::string point_;
};

}  // namespace

std::unique_ptr<Feed> history_feed(const std::string& root_url, const std::string& station, Period wanted) {
  return std::make_unique<BuoyHistory>(root_url, station, wanted);
}

std::unique_ptr<Feed> mop_history_feed(const std::string& root_url, const std::string& point, Period wanted) {
  return std::make_unique<MopHistory>(root_url, point, wanted);
}

}  // namespace buoyd::cdip
