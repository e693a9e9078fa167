#include "app/windows/announce.h"

#include "support/stored_site.h"

namespace buoyd::test {

TEST_CASE("a window is announced once, and cancelled when its activity leaves the config") {
  StoredSite site(at("2024-03-01T06:00Z"), R"(
station = [{id = 'local:berth'}]
activity = [{name = 'lift', when = 'hm0_m < 1.5', duration = '4h'}]
)");
  const auto review = [&] {
    const WindowUpdate update = review_station_windows(site.context(), site.station());
    save_windows(site.database, update);
    return update;
  };
  std::vector<double> heights(24, 3.0);
  std::fill_n(heights.begin() + 10, 8, 0.8);
  site.store_sea_states(samples_of(Quantity::hm0_m, site.now, {3}));
  site.store_forecast("m", site.now, samples_of(Quantity::hm0_m, site.now, heights));

  const WindowUpdate opened = review();
  REQUIRE(opened.messages.size() == 1);
  CHECK(opened.messages[0].message.type == MessageType::window_opened);
  CHECK(opened.next_review == site.now + 1h);
  CHECK(review().messages.empty());

  site.config.activities.clear();
  const WindowUpdate cancelled = review();
  CHECK(cancelled.messages.at(0).message.type == MessageType::window_cancelled);
  CHECK(cancelled.windows.at(0).window.id == opened.windows.at(0).window.id);
}

}  // namespace buoyd::test
