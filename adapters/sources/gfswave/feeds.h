#pragma once

#include <memory>

#include "sources/gfswave/bulletin_tars.h"

namespace buoyd::models {

constexpr Duration cycle_interval = 6h;

/// One point of GFS-Wave or of the GEFS-Wave ensemble.
struct NoaaPoint {
  std::string root_url;
  bool ensemble = false;
  std::string point;  ///< Empty: the station's NDBC id.
  std::shared_ptr<BulletinTars> tars;
  bool bulletins_only = false;
  std::string tar_path{};  ///< Below the root, with `{date}` and `{hour}`. Empty: the usual ones.
};

/// Fetches one cycle at a time: GFS-Wave's spectra and bulletin where they exist, and otherwise the tar.
class NoaaCycles {
 public:
  explicit NoaaCycles(NoaaPoint source);

  /// Settles which point is meant. Throws FeedError if that cannot be known yet.
  Task<> prepare(Poll& poll);

  /// Whether the cycle is now stored, by this call or an earlier one. Throws FeedError.
  Task<bool> fetch(Poll& poll, Time cycle, DataMode rank);

  [[nodiscard]] const std::string& point() const { return source_.point; }
  [[nodiscard]] std::string download_size(std::size_t cycles) const;

 private:
  [[nodiscard]] std::vector<std::string> tar_urls(const std::string& folder, Time cycle) const;
  Task<bool> fetch_from_tar(Poll& poll, const std::string& folder, Time cycle, Batch& batch);
  Task<bool> fetch_station_file(Poll& poll, const std::string& folder, Time cycle, bool spectra, Batch& merged);

  NoaaPoint source_;
};

/// The cycles of the last two days, newest first, so that late and missed ones are taken when they appear.
[[nodiscard]] std::unique_ptr<Feed> noaa_feed(NoaaPoint source);

/// The cycles before those, newest first.
[[nodiscard]] std::unique_ptr<Feed> noaa_history_feed(NoaaPoint source, Period wanted);

}  // namespace buoyd::models
