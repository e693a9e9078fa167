#include "assessment/systems.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/geometry.h"

namespace buoyd {
namespace {

constexpr int box_size = 3;
constexpr double least_dominant_share = 0.05;

std::optional<double> directionality_of(const std::array<double, system_sectors>& energy) {
  const double total = std::accumulate(energy.begin(), energy.end(), 0.0);
  if (!(total > 0)) return std::nullopt;
  double largest = 0;
  for (int normal_deg = 0; normal_deg < 180; normal_deg += 10) {
    double resolved = 0;
    for (std::size_t sector = 0; sector < energy.size(); ++sector) {
      const double centre_deg = (static_cast<double>(sector) + 0.5) * system_sector_deg;
      resolved += energy[sector] * std::abs(std::cos(radians(normal_deg - centre_deg)));
    }
    largest = std::max(largest, resolved);
  }
  return largest / total;
}

bool holds(const DominantSystem& box, const SystemBin& bin) {
  if (bin.period_s < box.period_from_s || bin.period_s >= box.period_from_s + box_size) return false;
  if (box.first_sector < 0 || bin.sector < 0) return box.first_sector == bin.sector;
  return (bin.sector - box.first_sector + system_sectors) % system_sectors < box_size;
}

bool overlap(const DominantSystem& a, const DominantSystem& b) {
  if (std::abs(a.period_from_s - b.period_from_s) >= box_size) return false;
  if (a.first_sector < 0 || b.first_sector < 0) return a.first_sector == b.first_sector;
  const int apart = std::abs(a.first_sector - b.first_sector);
  return std::min(apart, system_sectors - apart) < box_size;
}

}  // namespace

SystemKind system_kind(double tp_s) {
  if (tp_s < 7) return SystemKind::wind_sea;
  return tp_s < 12 ? SystemKind::short_swell : SystemKind::long_swell;
}

void SystemClimate::add(Time time, double hours, std::span<const WaveSystem> systems) {
  const std::size_t month = month_index(time);
  hours_[month] += hours;
  for (const WaveSystem& system : systems) {
    const int sector =
        system.from_deg ? bin_of(wrap_degrees(*system.from_deg), system_sector_deg) % system_sectors : -1;
    kwh_m_[{bin_of(system.tp_s, 1), sector, month}] += system.j_kw_m * hours;
  }
}

double SystemClimate::to_mwh_a_year() const {
  return hours_per_year / 1000 / std::accumulate(hours_.begin(), hours_.end(), 0.0);
}

std::map<SystemBin, double> SystemClimate::bins() const {
  auto bins = kwh_m_;
  for (auto& [bin, energy] : bins) energy *= to_mwh_a_year();
  return bins;
}

SystemFigures SystemClimate::figures(const Selection& selected) const {
  WeightedMean periods;
  std::array<double, system_sectors> by_sector{};
  ByMonth<double> power{};
  for (const auto& [bin, energy] : kwh_m_) {
    if (!selected(bin)) continue;
    periods.add(bin.period_s + 0.5, energy);
    if (bin.sector >= 0) by_sector[static_cast<std::size_t>(bin.sector)] += energy;
    power[bin.month] += energy / hours_[bin.month];
  }
  if (!(periods.weight > 0)) return {};
  SystemFigures figures{periods.weight * to_mwh_a_year(), periods.deviation() / periods.mean(),
                        directionality_of(by_sector), std::nullopt};
  if (std::ranges::min(hours_) > 0) {
    const double mean_power = figures.energy_mwh_m * 1000 / hours_per_year;
    figures.seasonal_variability = (std::ranges::max(power) - std::ranges::min(power)) / mean_power;
  }
  return figures;
}

std::vector<DominantSystem> SystemClimate::dominant() const {
  const auto all = bins();
  double total = 0;
  std::map<std::pair<int, int>, DominantSystem> boxes;
  for (const auto& [bin, energy] : all) {
    total += energy;
    for (int period = std::max(0, bin.period_s - box_size + 1); period <= bin.period_s; ++period) {
      for (int back = 0; back < (bin.sector < 0 ? 1 : box_size); ++back) {
        const int sector = bin.sector < 0 ? -1 : (bin.sector - back + system_sectors) % system_sectors;
        boxes.try_emplace({period, sector}, DominantSystem{period, sector, 0, 0}).first->second.energy_mwh_m += energy;
      }
    }
  }
  std::vector<DominantSystem> chosen;
  while (!boxes.empty()) {
    DominantSystem best =
        std::ranges::max_element(boxes, {}, [](const auto& box) { return box.second.energy_mwh_m; })->second;
    if (best.energy_mwh_m < least_dominant_share * total) break;
    ByMonth<double> power{};
    for (const auto& [bin, energy] : all) power[bin.month] += holds(best, bin) ? energy / hours_[bin.month] : 0;
    best.peak_month = static_cast<std::size_t>(std::ranges::max_element(power) - power.begin());
    chosen.push_back(best);
    std::erase_if(boxes, [&](const auto& box) { return overlap(box.second, best); });
  }
  return chosen;
}

}  // namespace buoyd
