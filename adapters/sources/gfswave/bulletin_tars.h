#pragma once

#include <map>
#include <mutex>
#include <set>

#include "sources/feed.h"

namespace buoyd::models {

/// A cycle's tar holds every point's bulletin and is large, so the feeds of all stations share one download.
class BulletinTars {
 public:
  /// Keeps this member of each tar that is downloaded from now on.
  void want(const std::string& member);

  /// The member's text, or nothing if the server has no such tar. Throws FeedError, also if the tar lacks the member.
  Task<std::optional<std::string>> member(Poll& poll, const std::string& url, const std::string& name);

 private:
  /// Each wanted member; empty if the tar lacked it.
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
