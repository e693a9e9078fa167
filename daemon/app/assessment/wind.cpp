#include "assessment/wind.h"

#include <fmt/format.h>

#include "app/assessment/rose.h"
#include "app/assessment/topics.h"
#include "assessment/extremes.h"
#include "spectrum/derive.h"

namespace buoyd {
namespace {

using enum Quantity;

constexpr int wind_sectors = 36;
constexpr std::array speed_classes_m_s{0.0, 2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0};
constexpr double standard_air_kg_m3 = 1.225;

double measured_at_m(const AssessmentInput& study, Quantity speed) {
  if (speed == wind_m_s) return 10;
  const std::string& lender = study.station.config.wind_from;
  return (lender.empty() ? study.station : station_named(study.context, lender)).settings.anemometer_height_m;
}

void add_distribution(TopicResult& finding, const WindClimate& climate, const std::optional<Weibull>& fit) {
  Table speeds{"speeds", "", {}};
  for (std::size_t bin = 0; bin < climate.shares.size(); ++bin) {
    const auto from = static_cast<double>(bin);
    const double calms = bin == 0 ? climate.calm_share : 0;
    const auto fitted = fit ? std::optional{100 * (calms + (1 - climate.calm_share) *
                                                               (fit->share_below(from + 1) - fit->share_below(from)))}
                            : std::nullopt;
    add_row(speeds, {{"from_m_s", "From (m/s)", from, 0},
                     {"time_percent", "Time (%)", 100 * climate.shares[bin], 2},
                     {"weibull_percent", "Weibull (%)", fitted, 2}});
  }
  Table hours{"hours", "", {}};
  for (std::size_t hour = 0; hour < 24; ++hour)
    add_row(hours, {{"hour_utc", "Hour (UTC)", hour}, {"mean_m_s", "Mean (m/s)", climate.by_hour[hour], 2}});
  finding.add(Chart("Speeds as measured", category_axis("From (m/s)", speeds, "from_m_s"),
                    axis_from_zero("Share of the time (%)"))
                  .draw("Observed", "bar", speeds, {"from_m_s", "time_percent"})
                  .draw("Weibull", "line", speeds, {"from_m_s", "weibull_percent"}));
  finding.add(
      Chart("The daily cycle", category_axis("Hour (UTC)", hours, "hour_utc"), axis_from_zero("Mean speed (m/s)"))
          .draw("Mean", "line", hours, {"hour_utc", "mean_m_s"}));
  finding.add(std::move(speeds));
  finding.add(std::move(hours));
}

void add_design_winds(TopicResult& finding, const AssessmentInput& study, const Series& speeds, double height_m) {
  const double hub_m = study.options.hub_height_m;
  Table turbulence{
      "turbulence",
      fmt::format("Normal turbulence model at the hub, with Iref {:g}", study.options.reference_turbulence),
      {}};
  for (const double speed : {5, 10, 15, 20, 25}) {
    const double deviation = turbulence_m_s(study.options.reference_turbulence, speed);
    add_row(turbulence, {{"speed_m_s", "Speed (m/s)", speed, 0},
                         {"deviation_m_s", "Deviation (m/s)", deviation, 2},
                         {"intensity_percent", "Intensity (%)", 100 * deviation / speed, 1}});
  }
  finding.add(std::move(turbulence));
  const Extremes extremes = extremes_of(speeds, std::array{50.0});
  const auto reference = extremes.fit && !extremes.outruns_record()
                             ? std::optional{wind_at_height(extremes.levels[0].value, height_m, hub_m)}
                             : std::nullopt;
  finding.set({{"reference_m_s", "", reference, 0}});
  Table models{"extreme_models", "Extreme wind models (m/s), from the site's 50-year wind at the hub", {}};
  for (const double share : reference ? std::vector{0.5, 1.0, 1.5} : std::vector<double>{}) {
    const ExtremeWind wind = extreme_wind(*reference, share * hub_m, hub_m);
    add_row(models, {{"height_m", "Height (m)", share * hub_m, 0},
                     {"steady_50_m_s", "3 s gust, 50 years", wind.steady_50_m_s, 1},
                     {"steady_1_m_s", "1 year", wind.steady_1_m_s, 1},
                     {"turbulent_50_m_s", "10 min mean, 50 years", wind.turbulent_50_m_s, 1},
                     {"turbulent_1_m_s", "1 year", wind.turbulent_1_m_s, 1}});
  }
  finding.add(std::move(models));
  if (!reference)
    finding.warnings.emplace_back("No credible 50-year wind could be fitted, so there are no extreme wind models.");
  if (reference && extremes.daily)
    finding.warnings.emplace_back("The extreme winds rest on a rough fit to daily maxima: do not design to them.");
  if (reference && extremes.largest.value > extremes.levels[0].value)
    finding.warnings.push_back(fmt::format(
        "{:.1f} m/s was measured, above the 50-year wind that the extreme models rest on.", extremes.largest.value));
}

}  // namespace

TopicResult assess_wind(AssessmentInput& study) {
  const Quantity speed = study.first_present({anemometer_m_s, wind_m_s});
  const Series& speeds = study.needed(speed);
  TopicResult finding(study, speeds, long_term_years);
  const double height_m = measured_at_m(study, speed);
  const double hub_m = study.options.hub_height_m;
  const double mean = averaged(speeds).long_term();
  const WindClimate climate = wind_climate(speeds);
  const auto fit = fit_weibull(speeds);
  const Series densities = air_densities(study.series(pressure_hpa), study.series(air_temp_c));
  const auto density = densities.empty() ? std::nullopt : std::optional{averaged(densities).long_term()};
  const double to_hub = wind_at_height(1, height_m, hub_m);
  finding.summary.push_back(
      fmt::format("The mean wind is {:.2f} m/s at {:g} m, which makes {:.2f} m/s at a hub of {:g} m.", mean, height_m,
                  mean * to_hub, hub_m));
  if (!fit) finding.warnings.emplace_back("The Weibull fit did not converge, so no shape or scale is given.");
  if (!density)
    finding.notes.emplace_back("Without pressure and air temperature, power density assumes air of 1.225 kg/m3.");
  if (!study.is_hindcast() && !study.station.config.wind_from.empty())
    finding.notes.push_back("The wind is that of " + study.station.config.wind_from + ".");

  Table heights{"heights", "As measured, and at the hub", {}};
  for (const double factor : {1.0, to_hub}) {
    add_row(heights,
            {{"height_m", "Height (m)", heights.rows.empty() ? height_m : hub_m, 1},
             {"mean_m_s", "Mean (m/s)", mean * factor, 2},
             {"weibull_shape", "Weibull shape", fit ? std::optional{fit->shape} : std::nullopt, 3},
             {"weibull_scale_m_s", "Scale (m/s)", fit ? std::optional{fit->scale_m_s * factor} : std::nullopt, 2},
             {"calm_percent", "Calm (%)", 100 * climate.calm_share, 2},
             {"air_density_kg_m3", "Surface air (kg/m3)", density, 3},
             {"power_w_m2", "Power (W/m2)",
              density.value_or(standard_air_kg_m3) * climate.mean_cube * std::pow(factor, 3) / 2, 0}});
  }
  finding.json.update(heights.rows[0]);
  finding.add(std::move(heights));
  add_distribution(finding, climate, fit);
  Series blowing = speeds;
  std::erase_if(blowing, [](const Point& point) { return point.value <= 0; });
  Table sectors = rose_table(rose_of(blowing, study.series(wind_dir_deg), wind_sectors, speed_classes_m_s),
                             speed_classes_m_s, "m/s");
  if (!sectors.rows.empty()) finding.add(rose_chart("Wind, by where it comes from", sectors));
  finding.add(std::move(sectors));
  add_design_winds(finding, study, speeds, height_m);
  return finding;
}

}  // namespace buoyd
