#pragma once

#include <cstdint>

#include "assessment/averages.h"

namespace buoyd {

constexpr std::size_t most_tried_clusters = 10;
constexpr std::size_t least_clustered_records = 100;

struct ClusterVariable {
  const Series* series;
  bool is_direction = false;
};

struct Cluster {
  double share = 0;            ///< Of the time.
  std::vector<double> centre;  ///< For each feature, in its own unit.
};

struct ClusterTrial {
  std::size_t count = 0;
  double unexplained = 0;            ///< The sum of squares within the clusters, over that of one cluster.
  std::optional<double> silhouette;  ///< From -1 to 1; a single cluster has none.
};

struct Clustering {
  std::size_t records = 0;
  std::vector<ClusterTrial> trials;
  std::size_t elbow = 0;          ///< Where `unexplained` lies furthest below the line between its ends.
  std::vector<Cluster> clusters;  ///< Commonest first.
};

/// k-means on standardised features, a direction being a unit vector (Dunkle 2021, last manuscript). A record is a time
/// of the first feature at which each other has a value within 30 minutes. Without a `count`, it is the one with the
/// best silhouette from the elbow on.
///
/// Centres are sought by k-means++ in a seeded sample of 4,000 records and silhouettes taken on 1,000, so time grows
/// no faster than the record. Every record then counts towards the shares and the final centres.
/// Nothing with under 100 records, or records that are all alike.
[[nodiscard]] std::optional<Clustering> cluster(std::span<const ClusterVariable> features,
                                                std::optional<std::size_t> count, std::uint64_t seed);

}  // namespace buoyd
