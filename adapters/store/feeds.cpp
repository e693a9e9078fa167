#include "store/feeds.h"

namespace buoyd::store {

std::vector<FeedStatus> load_feeds(Database& database, std::string_view station) {
  std::vector<FeedStatus> feeds;
  Query row = database.query(
      "SELECT station, name, last_try, last_success, next_try, failures, error, last_error, last_error_time, bad_rows "
      "FROM feeds WHERE station = ? ORDER BY name",
      station);
  while (row.next()) {
    feeds.push_back({row.text(), row.text(), row.maybe_time(), row.maybe_time(), row.maybe_time(), row.integer(),
                     row.text(), row.text(), row.maybe_time(), row.integer()});
  }
  return feeds;
}

void save_feed(Database& database, const FeedStatus& status) {
  database.execute("REPLACE INTO feeds VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", status.station, status.name,
                   status.last_try, status.last_success, status.next_try, status.failures, status.error,
                   status.last_error, status.last_error_time, status.bad_rows);
}

bool has_receipt(Database& database, std::int64_t station, std::string_view scope, std::string_view receipt) {
  return database
      .integer("SELECT 1 FROM receipts WHERE station = ? AND scope = ? AND receipt = ?", station, scope, receipt)
      .has_value();
}

void save_receipt(Database& database, std::int64_t station, std::string_view scope, std::string_view receipt) {
  database.execute("INSERT OR IGNORE INTO receipts VALUES (?, ?, ?)", station, scope, receipt);
}

void remove_feed(Database& database, const FeedStatus& status) {
  database.execute("DELETE FROM feeds WHERE station = ? AND name = ?", status.station, status.name);
}

}  // namespace buoyd::store
