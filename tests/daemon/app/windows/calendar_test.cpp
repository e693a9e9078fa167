#include "app/windows/windows_document.h"
#include "support/stored_site.h"

namespace buoyd::test {

TEST_CASE("a calendar with no window still has a component, and no event") {
  StoredSite site(at("2024-03-01"));
  CHECK_THAT(windows_calendar(site.context(), {site.station()}), Contains("BEGIN:VTIMEZONE") && !Contains("VEVENT"));
}

}  // namespace buoyd::test
