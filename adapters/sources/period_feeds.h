#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "sources/source.h"

/// The live feed and the history of a service that answers for any period, and has no archive apart from that.
namespace buoyd {

/// Asks the service for one period at a time. It belongs to one feed.
class PeriodReader {
 public:
  struct Page {
    bool too_long = false;         ///< The service gives fewer rows at once than the period has. Nothing was stored.
    std::optional<Time> newest{};  ///< Of the rows that were found.
  };

  virtual ~PeriodReader() = default;

  /// Called first in each poll. Returns the time before which the service has nothing.
  virtual Task<Time> prepare(Poll& poll) = 0;
  /// Stores the period's rows. Throws FeedError.
  virtual Task<Page> read(Poll& poll, Period period) = 0;
};

struct PeriodService {
  std::string title{};     ///< Names what is read, in messages.
  std::string identity{};  ///< All that decides what is stored. Only its hash is kept, in receipts.
  Duration first_page{};   ///< The length of the first request. It is halved when that is too long.
  /// A sentence on how much a download of the period may be.
  std::string (*download_size)(Period wanted, Time now) = nullptr;
  std::function<std::unique_ptr<PeriodReader>(const FeedContext&)> reader{};
};

/// Each poll reads from six hours before the newest row, for late and revised ones. The first, and one each day, reads
/// at least a week, and whatever has not been read of the last three. The history is read by the week.
[[nodiscard]] FeedFactory period_feeds(const PeriodService& service);

}  // namespace buoyd
