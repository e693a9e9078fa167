#include "assessment/clusters.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/geometry.h"
#include "base/random.h"

namespace buoyd {
namespace {

constexpr std::size_t sample_size = 4000;
constexpr std::size_t silhouette_size = 1000;
constexpr int restarts = 4;
constexpr int most_rounds = 100;

using Coordinates = std::span<const double>;

/// Points in a space of `width` dimensions.
struct PointSet {
  std::size_t width = 0;
  std::vector<double> values;

  [[nodiscard]] std::size_t size() const { return values.size() / width; }
  [[nodiscard]] Coordinates operator[](std::size_t i) const { return {values.data() + i * width, width}; }
  void add(Coordinates row) { values.insert(values.end(), row.begin(), row.end()); }
};

double squared_distance(Coordinates a, Coordinates b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

struct NearestCentre {
  std::size_t centre = 0;
  double squared = HUGE_VAL;
};

NearestCentre nearest_centre(const PointSet& centres, Coordinates row) {
  NearestCentre best;
  for (std::size_t i = 0, count = centres.size(); i < count; ++i) {
    const double squared = squared_distance(centres[i], row);
    if (squared < best.squared) best = {i, squared};
  }
  return best;
}

/// Picks an index with a chance in proportion to its step in the running total.
std::size_t draw(const std::vector<double>& running_total, double share) {
  const auto found = std::ranges::lower_bound(running_total, share * running_total.back());
  return static_cast<std::size_t>(found - running_total.begin());
}

PointSet first_centres(const PointSet& points, std::size_t count, Random& random) {
  PointSet centres{points.width, {}};
  centres.add(points[random.below(points.size())]);
  std::vector<double> running(points.size());
  while (centres.size() < count) {
    double total = 0;
    for (std::size_t i = 0; i < running.size(); ++i) running[i] = total += nearest_centre(centres, points[i]).squared;
    centres.add(points[draw(running, random.uniform())]);
  }
  return centres;
}

struct KMeansFit {
  PointSet centres;
  double squares = HUGE_VAL;
};

/// Lloyd's iteration, until it gains under a ten-thousandth.
KMeansFit refine_centres(const PointSet& points, PointSet centres) {
  double before = HUGE_VAL;
  for (int round = 0;; ++round) {
    std::vector<double> sums(centres.values.size());
    std::vector<double> members(centres.size());
    double squares = 0;
    for (std::size_t i = 0, count = points.size(); i < count; ++i) {
      const NearestCentre nearest = nearest_centre(centres, points[i]);
      squares += nearest.squared;
      ++members[nearest.centre];
      for (std::size_t axis = 0; axis < points.width; ++axis)
        sums[nearest.centre * points.width + axis] += points[i][axis];
    }
    if (squares >= before * (1 - 1e-4) || round == most_rounds) return {std::move(centres), squares};
    before = squares;
    for (std::size_t i = 0; i < sums.size(); ++i) {
      if (members[i / points.width] > 0) centres.values[i] = sums[i] / members[i / points.width];
    }
  }
}

KMeansFit k_means(const PointSet& points, std::size_t count, Random& random) {
  KMeansFit best;
  for (int attempt = 0; attempt < restarts; ++attempt) {
    KMeansFit found = refine_centres(points, first_centres(points, count, random));
    if (found.squares < best.squares) best = std::move(found);
  }
  return best;
}

double silhouette(const PointSet& points, const PointSet& centres) {
  std::vector<std::size_t> label(std::min(points.size(), silhouette_size));
  for (std::size_t i = 0; i < label.size(); ++i) label[i] = nearest_centre(centres, points[i]).centre;
  double sum = 0;
  for (std::size_t i = 0; i < label.size(); ++i) {
    std::vector<WeightedMean> distances(centres.size());
    for (std::size_t j = 0; j < label.size(); ++j) {
      if (j != i) distances[label[j]].add(std::sqrt(squared_distance(points[i], points[j])));
    }
    double other = HUGE_VAL;
    for (std::size_t k = 0; k < distances.size(); ++k) {
      if (k != label[i] && distances[k].weight > 0) other = std::min(other, distances[k].mean());
    }
    if (distances[label[i]].weight == 0 || std::isinf(other)) continue;
    const double own = distances[label[i]].mean();
    sum += (other - own) / std::max(other, own);
  }
  return sum / static_cast<double>(label.size());
}

struct StandardisedRecords {
  PointSet points;
  std::vector<double> hours;
  std::vector<double> scale;  ///< What each axis has been divided by.
};

StandardisedRecords standardised(std::span<const ClusterVariable> features) {
  StandardisedRecords records;
  for (const ClusterVariable& feature : features) records.points.width += feature.is_direction ? 2 : 1;
  std::vector<WeightedMean> spreads(records.points.width);
  std::vector<double> row;
  for (const Point& point : *features.front().series) {
    row.clear();
    for (const ClusterVariable& feature : features) {
      const Point* found = nearest_to(*feature.series, point.time);
      if (found == nullptr) break;
      row.push_back(feature.is_direction ? std::cos(radians(found->value)) : found->value);
      if (feature.is_direction) row.push_back(std::sin(radians(found->value)));
    }
    if (row.size() < spreads.size()) continue;
    records.points.add(row);
    records.hours.push_back(in_hours(point.spacing));
    for (std::size_t axis = 0; axis < row.size(); ++axis) spreads[axis].add(row[axis], records.hours.back());
  }
  // The two halves of a direction share one scale, so that it weighs as much as any other feature.
  for (const ClusterVariable& feature : features) {
    const std::size_t axis = records.scale.size();
    const double deviation =
        std::hypot(spreads[axis].deviation(), feature.is_direction ? spreads[axis + 1].deviation() : 0);
    records.scale.insert(records.scale.end(), feature.is_direction ? 2 : 1, deviation > 1e-6 ? deviation : 1);
  }
  for (std::size_t i = 0; i < records.points.values.size(); ++i)
    records.points.values[i] /= records.scale[i % spreads.size()];
  return records;
}

/// Evenly through the observed time, and then shuffled, so that its start is a fair sample too.
PointSet sample_of(const StandardisedRecords& records, Random& random) {
  std::vector<double> running(records.hours.size());
  std::partial_sum(records.hours.begin(), records.hours.end(), running.begin());
  std::vector<std::size_t> picks(std::min(sample_size, running.size()));
  for (std::size_t i = 0; i < picks.size(); ++i) {
    picks[i] = draw(running, (static_cast<double>(i) + random.uniform()) / static_cast<double>(picks.size()));
    std::swap(picks[i], picks[random.below(i + 1)]);
  }
  PointSet sample{records.points.width, {}};
  for (const std::size_t pick : picks) sample.add(records.points[pick]);
  return sample;
}

std::vector<Cluster> clusters_about(const PointSet& centres, const StandardisedRecords& records,
                                    std::span<const ClusterVariable> features) {
  std::vector<std::vector<WeightedMean>> members(centres.size(), std::vector<WeightedMean>(centres.width));
  for (std::size_t i = 0; i < records.hours.size(); ++i) {
    auto& axes = members[nearest_centre(centres, records.points[i]).centre];
    for (std::size_t axis = 0; axis < axes.size(); ++axis)
      axes[axis].add(records.points[i][axis] * records.scale[axis], records.hours[i]);
  }
  const double hours = std::accumulate(records.hours.begin(), records.hours.end(), 0.0);
  std::vector<Cluster> clusters;
  for (const auto& axes : members) {
    if (axes[0].weight == 0) continue;
    Cluster found{axes[0].weight / hours, {}};
    auto axis = axes.begin();
    for (const ClusterVariable& feature : features) {
      found.centre.push_back(feature.is_direction ? bearing_degrees(axis[0].mean(), axis[1].mean()) : axis->mean());
      axis += feature.is_direction ? 2 : 1;
    }
    clusters.push_back(std::move(found));
  }
  std::ranges::sort(clusters, std::greater{}, &Cluster::share);
  return clusters;
}

}  // namespace

std::optional<Clustering> cluster(std::span<const ClusterVariable> features, std::optional<std::size_t> count,
                                  std::uint64_t seed) {
  const StandardisedRecords records = standardised(features);
  if (records.hours.size() < least_clustered_records) return std::nullopt;
  Random random(seed);
  const PointSet sample = sample_of(records, random);
  Clustering result{records.hours.size(), {}, 0, {}};
  std::vector<KMeansFit> solutions;
  for (std::size_t k = 1; k <= most_tried_clusters; ++k) {
    solutions.push_back(k_means(sample, k, random));
    if (solutions.front().squares < 1e-9) return std::nullopt;
    result.trials.push_back({k, solutions.back().squares / solutions.front().squares,
                             k > 1 ? std::optional{silhouette(sample, solutions.back().centres)} : std::nullopt});
  }
  const double slope = (1 - result.trials.back().unexplained) / (most_tried_clusters - 1);
  const auto elbow = std::ranges::min_element(result.trials, {}, [&](const ClusterTrial& trial) {
    return trial.unexplained + slope * static_cast<double>(trial.count);
  });
  result.elbow = elbow->count;
  const std::size_t chosen =
      count.value_or(std::ranges::max_element(elbow, result.trials.end(), {}, [](const ClusterTrial& trial) {
                       return trial.silhouette.value_or(-1);
                     })->count);
  const KMeansFit solution = chosen <= solutions.size() ? solutions[chosen - 1] : k_means(sample, chosen, random);
  result.clusters = clusters_about(solution.centres, records, features);
  return result;
}

}  // namespace buoyd
