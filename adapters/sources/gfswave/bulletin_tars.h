#pragma once

#include <map>
#include <mutex>
#include <set>

#include "sources/feed.h"

namespace buoyd::models {

/// A cycle's tar holds every point's bulletin and is large, so the feeds of all stations share one download.
class BulletinTars {
 public:
  /// Keeps this point's bulletin from each tar that is downloaded from now on.
  void want(const std::string& point);

  /// The point's bulletin, or nothing if the server has no such tar. Throws FeedError: StationNotInFile if the tar
  /// lacks the point.
  Task<std::optional<std::string>> bulletin(Poll& poll, const std::string& url, const std::string& point);

 private:
  /// By wanted point; empty if the tar lacked it.
  using MemberTexts = std::map<std::string, std::string>;

  Task<> download(Poll& poll, const std::string& url);
  void take_turn(std::function<void()> resume);
  void end_turn();

  std::mutex mutex_;
  std::set<std::string> wanted_;
  bool turn_taken_ = false;
  std::vector<std::function<void()>> waiting_;
  /// Touched only by whoever has the turn. By URL, which sorts by cycle.
  std::map<std::string, MemberTexts> kept_;
};

}  // namespace buoyd::models
