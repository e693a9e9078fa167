#pragma once

#include <mutex>

#include "demo/simulated.h"
#include "web/http.h"

namespace buoyd::bench {

/// Gives every station the same simulated files, so that serving a thousand costs next to nothing.
class Crowd final : private replay::Provider {
 public:
  /// Ids have five characters, and all stand for this one. A model's bulletins are simulated too.
  static constexpr std::string_view stand_in = "46022";

  /// `archive` answers for the years before, and may be null.
  explicit Crowd(const replay::Provider* archive) : archive_(archive) {}

  [[nodiscard]] HttpResponse answer(HttpRequest request, Time now);

 private:
  [[nodiscard]] std::optional<std::string> file(const std::string& path, Time now,
                                                std::size_t wanted_bytes) const override;
  [[nodiscard]] std::shared_ptr<const Dataset> dataset(const std::string& /*path*/, Time /*now*/) const override {
    return nullptr;
  }

  replay::SimulatedProvider simulated_{1, {}, false};
  const replay::Provider* archive_;
  std::mutex mutex_;
  Time replies_time_;
  std::map<std::string, HttpResponse> replies_;
  mutable std::map<std::string, std::string> realtime_files_;
};

}  // namespace buoyd::bench
