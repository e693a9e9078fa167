#include "sources/cdip/mop_feed.h"

#include <fmt/format.h>

#include "base/strings.h"
#include "sources/cdip/remote_file.h"

namespace buoyd::cdip {
namespace {

/// Hourly rows: 45 days at the start and after downtime, and two days otherwise.
constexpr std::size_t long_tail = 1080;
constexpr std::size_t short_tail = 48;

Task<Batch> read_tail(Poll& poll, RemoteFile& file, std::size_t most) {
  const std::size_t count = std::min(most, file.record_count());
  Batch batch;
  for (Rows rows{file.record_count() - count, count}; rows.count > 0;) {
    Batch piece = co_await file.take(poll, rows);
    append(batch, std::move(piece));
  }
  batch.from_model = true;
  batch.rank = DataMode::realtime;
  co_return batch;
}

class MopFeed final : public Feed {
 public:
  MopFeed(const std::string& root_url, const std::string& point)
      : point_(point),
        nowcast_(root_url, mop_path(point, "nowcast")),
        forecast_(root_url, mop_path(point, "forecast")) {}

  Task<> poll(Poll& poll) override {
    // The forecast first: windows rest on it, so a bad nowcast must not keep it out.
    bool has_forecast = true;
    try {
      has_forecast = co_await poll_forecast(poll);
    } catch (const FeedError& error) {
      if (!error.is_bad_file()) throw;
      poll.partly_failed(error.what());
    }
    const bool has_nowcast = co_await nowcast_.describe(poll);
    if (has_nowcast) {
      const bool routine = last_read_ && abs(poll.now() - *last_read_) < 24h;
      const std::size_t tail = routine ? short_tail : long_tail;
      Batch batch = co_await read_tail(poll, nowcast_, tail);
      co_await poll.store(batch);
      last_read_ = poll.now();
    }

    if (!has_nowcast && !has_forecast) throw FeedError(fmt::format("CDIP has no MOP point {} (HTTP 404)", point_), 404);
    if (!has_forecast) poll.partly_failed(fmt::format("CDIP has no forecast for MOP point {} (HTTP 404)", point_));
  }

 private:
  Task<bool> poll_forecast(Poll& poll) {
    const bool exists = co_await forecast_.describe(poll);
    if (!exists) co_return false;
    Batch batch = co_await read_tail(poll, forecast_, long_tail);
    date_from_fetch(batch, poll.now());
    co_await poll.store(batch);
    co_return true;
  }

  std::string point_;
  RemoteFile nowcast_;
  RemoteFile forecast_;
  std::optional<Time> last_read_;
};

}  // namespace

std::string mop_path(const std::string& point, std::string_view kind) {
  // BP and a buoy's number is the model at that buoy's own position.
  const std::string name = upper(point);
  return fmt::format("cdip/model/MOP_{}/{}_{}.nc", name.starts_with("BP") ? "validation" : "alongshore", name, kind);
}

std::unique_ptr<Feed> mop_feed(const std::string& root_url, const std::string& point) {
  return std::make_unique<MopFeed>(root_url, point);
}

}  // namespace buoyd::cdip
