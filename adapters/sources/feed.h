#pragma once

#include "base/errors.h"
#include "base/series.h"
#include "data/batch.h"
#include "net/transport.h"

namespace buoyd {

/// A server did not give what was asked.
struct FeedError : Error {
  /// `name` is the file, never the URL, which may hold a key.
  FeedError(const std::string& name, const Reply& reply)
      : Error(name + ": " + reply.describe()), status(reply.status), retry_after(reply.retry_after) {}
  FeedError(const std::string& message, int http_status) : Error(message), status(http_status) {}

  /// 401, 403, 429, a redirect or a web page is how a server asks to be left alone.
  [[nodiscard]] bool is_refusal() const {
    return status == 401 || status == 403 || status == 429 || status / 100 == 3 ||
           std::string_view(what()).find("an HTML page") != std::string_view::npos;
  }

  /// The server is well, and one of its files is not.
  [[nodiscard]] bool is_bad_file() const { return status == 200 && !is_refusal(); }

  int status;
  std::optional<Duration> retry_after;
};

/// What the store knows of a feed's station.
struct StoredStationInfo {
  Site site;
  std::optional<Time> newest_record;
};

/// What water levels are measured from.
struct TideDatum {
  std::string gauge{};
  std::string name{};  ///< Such as `MLLW`.

  bool operator==(const TideDatum&) const = default;
};

/// The datum of a station's stored tide, and three days of it to compare with the provider's.
struct StoredTide {
  TideDatum datum{};  ///< Empty if none has been recorded.
  Series last_predictions{};
  Series last_levels{};
  Series first_levels{};
};

struct TideDatumChange {
  TideDatum from{};
  TideDatum to{};
  double shift_m = 0;  ///< To add to every stored level and prediction.
  std::string note{};  ///< For the log and the station's status. May be empty.
};

/// What a feed may do during one poll. Feeds run on the worker threads, one step at a time.
class Poll {
 public:
  virtual ~Poll() = default;

  [[nodiscard]] virtual Time now() const = 0;
  [[nodiscard]] virtual Executor& workers() = 0;
  virtual Task<StoredStationInfo> known() = 0;
  /// Notes for good that something has been fetched and stored, so that it is not fetched again.
  virtual Task<> remember(const std::string& receipt) = 0;
  virtual Task<> remember_all(std::span<const std::string> receipts) {
    for (const std::string& receipt : receipts) co_await remember(receipt);
  }
  virtual Task<bool> remembers(const std::string& receipt) = 0;
  /// Without the days if the datum is the wanted one.
  virtual Task<StoredTide> stored_tide(const TideDatum& wanted) = 0;
  /// Does nothing if another feed has changed the datum first.
  virtual Task<> change_tide_datum(const TideDatumChange& change) = 0;

  /// One after the other, up to the first that does not succeed.
  virtual Task<std::vector<Reply>> fetch_each(std::span<Request> requests) = 0;
  Task<Reply> fetch(Request& request) {
    auto replies = co_await fetch_each({&request, 1});
    co_return std::move(replies.front());
  }
  /// Takes the batch's contents, and finishes once they are committed.
  virtual Task<> store(Batch& batch) = 0;
  /// Stores the news if the poll is still waiting for its server a moment from now, and has stored nothing since.
  /// So a slow file cannot hold up an alert. The feed must still pass the same rows to `store`.
  virtual void store_if_delayed(Batch&& /*news*/) {}

  /// Part of the poll failed and the rest goes on. Shown as the feed's error.
  virtual void partly_failed(const std::string& cause) = 0;
  /// For feeds of history: how far the work has got, and what the provider turned out not to have.
  virtual void progress(std::size_t done, std::size_t total, const std::string& detail) = 0;
  virtual void lacks(const std::string& what, Period period) = 0;
};

class Feed {
 public:
  virtual ~Feed() = default;
  /// Throws if the feed failed as a whole; it is then tried again with back-off.
  virtual Task<> poll(Poll& poll) = 0;

  /// For feeds of history: a sentence on how much a poll may download.
  [[nodiscard]] virtual std::string download_size(Time /*now*/) const { return ""; }
};

/// Runs a parser on a reply's body, and adds the server's status to its complaint.
template <class Parse>
auto parse_reply(const Reply& reply, Parse parse) {
  try {
    return parse();
  } catch (const InputError& error) {
    throw FeedError(std::string(error.what()) + " (" + reply.describe() + ")", reply.status);
  }
}

}  // namespace buoyd
