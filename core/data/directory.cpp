#include "data/directory.h"

#include <algorithm>

#include "base/strings.h"

namespace buoyd {

void StationDirectory::merge(const StationListing& listing) {
  StationListing& known = by_id_.try_emplace(listing.id, listing).first->second;
  if (known.name.empty()) known.name = listing.name;
  if (known.kind.empty()) known.kind = listing.kind;
  if (!known.position) known.position = listing.position;
  if (known.same_as.empty()) known.same_as = listing.same_as;
  known.active |= listing.active;
}

void StationDirectory::add(const StationListing& listing) {
  merge(listing);
  if (listing.same_as.empty()) return;
  StationListing twin = listing;
  std::swap(twin.id, twin.same_as);
  merge(twin);
}

const StationListing* StationDirectory::find(const std::string& id) const {
  const auto found = by_id_.find(id);
  return found == by_id_.end() ? nullptr : &found->second;
}

std::vector<StationListing> StationDirectory::search(std::string_view query, std::optional<Position> near) const {
  const std::string wanted = lower(trim(query));
  const auto terms = words(wanted);
  std::vector<StationListing> found;
  for (const auto& [id, listing] : by_id_) {
    const std::string text = id + " " + lower(listing.name);
    const bool matches = std::ranges::all_of(terms, [&](std::string_view term) { return contains(text, term); });
    if (matches && (!near || listing.position)) found.push_back(listing);
  }
  std::ranges::stable_sort(found, {}, [&](const StationListing& listing) {
    const bool exact = listing.id == wanted || listing.id.ends_with(":" + wanted);
    return near ? distance_km(*near, *listing.position) : exact ? 0.0 : listing.active ? 1.0 : 2.0;
  });
  return found;
}

std::string StationDirectory::unknown(const std::string& id) const {
  std::vector<std::string> ids;
  for (const auto& [known, listing] : by_id_) {
    const auto same = std::ranges::mismatch(known, id).in1 - known.begin();
    if (static_cast<std::size_t>(same) + 2 >= id.size() && ids.size() < 8) ids.push_back(known);
  }
  const std::string similar = ids.empty() ? "" : "; similar ids: " + join(ids, ", ");
  return id + " is not in its provider's list of stations" + similar + "; search with `buoyd stations NAME`";
}

}  // namespace buoyd
