#include "assessment/production.h"

namespace buoyd {

Production production_of(const PowerMatrix& matrix, const Series& hm0_m, const Series& period_s) {
  Production production;
  WeightedMean outside;
  for (Point point : hm0_m) {
    const Point* period = nearest_to(period_s, point.time, 0s);
    if (period == nullptr) continue;
    const auto output = matrix.output_kw(point.value, period->value);
    outside.add(output ? 0 : 1, in_hours(point.spacing));
    point.value = output.value_or(0);
    production.output_kw.push_back(point);
  }
  if (outside.weight > 0) production.outside_share = outside.mean();
  return production;
}

CaptureWidths capture_of(const Series& logged_kw, const std::vector<BulkSeaState>& seas) {
  std::map<const BulkSeaState*, WeightedMean> delivered;
  for (const Point& point : logged_kw) {
    const BulkSeaState* sea = nearest_to(seas, point.time);
    if (sea != nullptr && sea->j_kw_m > 0) delivered[sea].add(point.value);
  }
  CaptureWidths capture;
  capture.pairs = delivered.size();
  if (delivered.empty()) return capture;
  for (const auto& [sea, power] : delivered)
    capture.width_m[SeaCell::at(sea->hm0_m, sea->te_s)].add(power.mean() / sea->j_kw_m);
  Averager output;
  WeightedMean covered;
  for (const BulkSeaState& sea : seas) {
    const auto cell = capture.width_m.find(SeaCell::at(sea.hm0_m, sea.te_s));
    const bool measured = cell != capture.width_m.end();
    output.add(sea.time, measured ? cell->second.mean() * sea.j_kw_m : 0, sea.hours);
    covered.add(measured ? 1 : 0, sea.j_kw_m * sea.hours);
  }
  capture.annual_energy_mwh = output.long_term() * hours_per_year / 1000;
  capture.energy_share_covered = covered.mean();
  return capture;
}

}  // namespace buoyd
