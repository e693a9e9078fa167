#include "formats/cdip_catalog.h"
#include "sources/cdip/history_feed.h"
#include "sources/cdip/mop_feed.h"
#include "sources/cdip/realtime_feed.h"
#include "sources/model_keys.h"
#include "sources/station_ids.h"

namespace buoyd {
namespace {

std::optional<std::string> parse_cdip_code(const std::string& text) {
  if (!is_code(text, code_digits, 1, 3)) return std::nullopt;
  return std::string(3 - text.size(), '0') + text;
}

FeedFactory cdip_feeds(const std::string& code) {
  return {.live = [code](const FeedContext& context) { return cdip::realtime_feed(context.server.url, code); },
          .history = [code](const FeedContext& context,
                            Period wanted) { return cdip::history_feed(context.server.url, code, wanted); }};
}

FeedFactory read_mop(const TomlSection& section, const StationId& /*station*/, ModelSettings& /*model*/) {
  const std::string point = read_point_for_url(section);
  return {.live = [point](const FeedContext& context) { return cdip::mop_feed(context.server.url, point); },
          .history = [point](const FeedContext& context,
                             Period wanted) { return cdip::mop_history_feed(context.server.url, point, wanted); }};
}

}  // namespace

Source cdip_source() {
  const std::map<std::string, std::string> wmo_ids_at_test_sites{{"036", "46211"}, {"098", "51202"}, {"139", "46229"},
                                                                 {"168", "46244"}, {"198", "51207"}, {"225", "51210"},
                                                                 {"277", "46280"}, {"278", "46281"}, {"280", "46283"}};
  return {.name = "cdip",
          .defaults = {.url = "https://thredds.cdip.ucsd.edu/thredds", .poll = 15min},
          .stations = StationProvider{.title = "CDIP",
                                      .example_code = "139",
                                      .parse_code = &parse_cdip_code,
                                      .feeds = &cdip_feeds,
                                      .lists = {{"catalog/cdip/realtime/catalog.xml", &cdip::parse_catalog}},
                                      .states_site = true,
                                      .known_wmo_ids = wmo_ids_at_test_sites,
                                      .reports = {Quantity::drift_m}},
          .models = ModelSource{.name = "mop",
                                .required_keys = {"point"},
                                .optional_keys = {"since"},
                                .read = &read_mop,
                                .backfills_whole_archive = true}};
}

}  // namespace buoyd
