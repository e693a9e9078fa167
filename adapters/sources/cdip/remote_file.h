#pragma once

#include "arrays/dataset.h"
#include "sources/feed.h"

namespace buoyd::cdip {

/// One of CDIP's files, read in pieces over DAP2. Failures are FeedErrors.
class RemoteFile {
 public:
  /// `path` is below `dodsC/`, such as `cdip/realtime/139p1_rt.nc`.
  RemoteFile(const std::string& root_url, const std::string& path);

  /// Reads the file's present shape, which the other calls rely on. False if the server has no such file.
  Task<bool> describe(Poll& poll);
  [[nodiscard]] std::size_t record_count() const;
  [[nodiscard]] std::size_t band_count() const { return find("waveFrequency")->row_count(); }

  /// Every record's time, for finding where to start.
  Task<std::vector<std::optional<Time>>> times(Poll& poll);

  /// As many of the rows as one request brings, which are then taken off `wanted`. Asks for half as many whenever the
  /// server finds a request too large.
  Task<Batch> take(Poll& poll, Rows& wanted);

  /// The same buoy's id at NDBC, or empty.
  Task<std::string> wmo_id(Poll& poll);

 private:
  Task<Reply> get(Poll& poll, const std::string& suffix);
  [[nodiscard]] const Variable* find(std::string_view name) const;
  [[nodiscard]] std::string constraint(Rows rows) const;
  [[noreturn]] void fail(const Reply& reply) const;

  std::string url_;
  std::string name_;
  std::vector<Variable> variables_;
  std::size_t rows_per_request_ = 0;
};

}  // namespace buoyd::cdip
