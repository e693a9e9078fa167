#include "service/feeds.h"

#include "cdip/realtime_feed.h"
#include "ndbc/realtime_feed.h"

namespace buoyd {
namespace {

struct BuoyProvider {
  std::string_view name;
  std::unique_ptr<Feed> (*realtime)(const std::string& root_url, const std::string& station);
};

constexpr std::array buoy_providers{BuoyProvider{"ndbc", &ndbc::realtime_feed},
                                    BuoyProvider{"cdip", &cdip::realtime_feed}};

}  // namespace

std::vector<FeedPlan> live_feeds(const Config& config, const StationConfig& station) {
  std::vector<FeedPlan> plans;
  for (const BuoyProvider& provider : buoy_providers) {
    if (provider.name != station.id.provider) continue;
    const SourceConfig& source = config.sources.at(station.id.provider);
    plans.push_back({station.id.text(), station.id.provider, provider.realtime(source.url, station.id.code),
                     source.poll, source.timeout});
  }
  return plans;
}

}  // namespace buoyd
