#include "formats/ndbc/station_lists.h"
#include "sources/ndbc/history_feed.h"
#include "sources/ndbc/realtime_feed.h"
#include "sources/station_ids.h"

namespace buoyd {
namespace {

std::optional<std::string> parse_ndbc_code(const std::string& text) {
  return is_code(text, code_digits_and_letters, 4, 7) ? std::optional{text} : std::nullopt;
}

FeedFactory ndbc_feeds(const std::string& code) {
  return {.live = [code](const FeedContext& context) { return ndbc::realtime_feed(context.server.url, code); },
          .history = [code](const FeedContext& context,
                            Period wanted) { return ndbc::history_feed(context.server.url, code, wanted); }};
}

}  // namespace

Source ndbc_source() {
  using enum Quantity;
  return {.name = "ndbc",
          .defaults = {.url = "https://www.ndbc.noaa.gov", .poll = 10min},
          .stations =
              StationProvider{.title = "NDBC",
                              .example_code = "46050",
                              .parse_code = &parse_ndbc_code,
                              .feeds = &ndbc_feeds,
                              .lists = {{"activestations.xml", &ndbc::parse_active_stations},
                                        {"data/stations/station_table.txt", &ndbc::parse_station_table}},
                              .codes_are_wmo_ids = true,
                              .reports = {wind_m_s, wind_dir_deg, anemometer_m_s, gust_m_s, reported_hs_m,
                                          reported_tp_s, reported_dir_deg, pressure_hpa, air_temp_c, water_temp_c}}};
}

}  // namespace buoyd
