#pragma once

#include <set>

#include "sources/feed.h"

namespace buoyd {

/// The provider has the file, and the station is not in it.
struct StationNotInFile : FeedError {
  explicit StationNotInFile(const std::string& message) : FeedError(message, 200) {}
};

/// Works through an archive piece by piece. A bad piece keeps out no other, but a server that is down or refusing is
/// left alone, and so is an archive whose files lack the station.
class HistoryFeed : public Feed {
 public:
  Task<> poll(Poll& poll) final;

 protected:
  struct ArchivePiece {
    std::string what;  ///< Such as `spectra`.
    Period period;
    /// Stores the piece unless there is a receipt for it. False if the provider does not have it.
    std::function<Task<bool>(Poll&)> fetch;
  };

  virtual Task<std::vector<ArchivePiece>> pieces(Poll& poll) = 0;

 private:
  /// Old pieces that do not exist, which are not asked for again until the next start.
  std::set<std::pair<std::string, Time>> absent_;
};

/// `up to about 11 GB`, for a piece of known size.
[[nodiscard]] std::string describe_download(double pieces, double megabytes_each);
/// How much of the period lies between the start of an archive and now.
[[nodiscard]] double years_to_fetch(Period wanted, int first_year, Time now);

/// The receipt for a piece of which only a part may be wanted: one for a part must not stand for the whole.
[[nodiscard]] std::string receipt_for(const std::string& name, Period piece, Period wanted);

/// Whether that part, or the whole, has been stored.
Task<bool> has_been_stored(Poll& poll, const std::string& name, Period piece, Period wanted);

}  // namespace buoyd
