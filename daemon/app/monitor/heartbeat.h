#pragma once

#include <string>
#include <vector>

#include "app/common/log_line.h"
#include "config/config.h"

namespace buoyd {

/// Decides whether the daemon may tell its watcher that all is well. A trouble that lasts is logged once.
class Heartbeat {
 public:
  /// After a station's first review. Here and below, an empty `failure` means that it went well.
  [[nodiscard]] static std::vector<LogLine> after_first_review(const std::string& station_id,
                                                               const std::string& failure);
  /// After a timed review of all stations.
  [[nodiscard]] std::vector<LogLine> after_review(const std::string& failure);

  /// Why no heartbeat may go, or an empty string. If alerts cannot be judged or stored, the watcher must notice.
  [[nodiscard]] std::string obstacle(const std::string& store_error) const;
  [[nodiscard]] static Request request(const Config& config);
  [[nodiscard]] std::vector<LogLine> after_beat(const std::string& failure);

 private:
  std::string review_failure_;
  std::string beat_failure_;
};

}  // namespace buoyd
