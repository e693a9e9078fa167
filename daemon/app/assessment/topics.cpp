#include "app/assessment/topics.h"

#include <fmt/format.h>

#include "base/strings.h"

namespace buoyd {
namespace {

constexpr std::array all_topics{
    Topic{"climate", "Wave climate", "",
          "The six parameters are as defined in IEC TS 62600-101, following Dunkle (2021). A long-term mean leaves out "
          "any month with under 400 hours of data, averages each calendar month over the years, and then averages the "
          "twelve (EPRI 2011). Directions are averaged as vectors.",
          &assess_climate},
    Topic{"scatter", "Sea states", "--cell --seed",
          "Records are sorted into cells of 0.5 m of Hm0 by 1 s of Te, lower edges included. Each cell's mean spectrum "
          "is fitted with a Gamma spectrum by least squares (RE Vision 2010).",
          &assess_scatter},
    Topic{"rose", "Wave directions", "",
          "Each record's largest directionally resolved power is counted in the 15-degree sector that it comes from "
          "(Dunkle 2021).",
          &assess_rose},
    Topic{"systems", "Wave systems", "",
          "A watershed divides each spectrum into systems, along frequency alone where there are no directions. Their "
          "energy is summed by peak period, direction and month, from which period spread, directionality and seasonal "
          "variability follow (Ahn 2020, equations 4 to 9).",
          &assess_systems},
    Topic{"typicality", "Typicality", "--long-from --long-to --quantity",
          "The monthly means and 500 quantiles of one period are set against those of a longer one (EPRI 2011, section "
          "4.3). Unless a period is chosen, it is the record's last year.",
          &assess_typicality},
    Topic{
        "extremes", "Extremes", "--method --years --threshold",
        "Annual maxima: a generalised extreme value distribution is fitted to the maxima of calendar years that are at "
        "least half observed, or to daily maxima where there are under ten such years (RE Vision 2010). Peaks over "
        "threshold: a generalised Pareto distribution is fitted to the peaks of storms that are more than 48 hours "
        "apart. Both fits are by maximum likelihood, with 95% intervals by profile likelihood.",
        &assess_extremes},
    Topic{
        "contours", "Environmental contours", "--sea-state --years",
        "Inverse FORM (Dunkle 2021) on two models of Hm0 and Te. Principal components: the first is inverse Gaussian, "
        "the second normal with a linear mean and a quadratic deviation (Eckert-Gallup et al. 2016). Conditional: Hm0 "
        "is a three-parameter Weibull, fitted to its tail, and Te is lognormal given Hm0. These are the forms that "
        "DNV-RP-C205 describes; no conformity with it is claimed.",
        &assess_contours},
    Topic{"recoverable", "Recoverable energy", "",
          "An array takes the wave power up to its packing density, while that power lies between the devices' "
          "threshold and their maximum (EPRI 2011, section 5).",
          &assess_recoverable},
    Topic{
        "coast", "Energy along the coast", "--region --length",
        "Each point's long-term mean power is multiplied by the length of contour that it stands for (EPRI 2011). The "
        "flux counts only the part that crosses the contour from seaward. Electricity is taken as 15% of what is "
        "available (Vega 2010).",
        &assess_coast},
    Topic{"production", "Device production", "--matrix --matrix-period --rated --log --date-order",
          "Each record gets the output of its cell in the device's power matrix, with no downtime or losses (Vega "
          "2010). Measured power is paired with the sea state of its time, and gives capture width, the device's power "
          "over J, for each cell of the scatter table. Mean annual energy applies those widths to the whole record.",
          &assess_production},
    Topic{"operations", "Operations",
          "--month --storm-height --long-from --long-to --matrix --matrix-period --activity --when --duration",
          "Energy is summed over the time that has data, and a gap is never filled. Expected energy is that of each "
          "sea's cell in the power matrix. Availability is the share of the logged time, in seas inside the device's "
          "range, in which it gave power. The usual sea is that of the same calendar months in other years. Heights "
          "over the limit within 48 hours of each other are one storm.",
          &assess_operations},
    Topic{
        "small-wec", "Power for small devices", "--diameter",
        "Each band is treated as a regular wave, whose absorbable power is limited by radiation and by Budal's bound; "
        "the expanded case also limits it to the power arriving across the device (Dunkle 2021, section 3.2).",
        &assess_small_wec},
    Topic{"windows", "Weather windows", "--activity --when --duration",
          "A spell is a run of workable records, with gaps of up to 3 hours bridged, and holds as many windows as fit "
          "into it end to end. Missing and suspect records are never workable (after Dunkle 2021).",
          &assess_windows},
    Topic{
        "wind", "Wind", "--hub-height --iref",
        "A Weibull distribution is fitted by maximum likelihood, calms apart. Speeds are raised to the hub by a power "
        "law with exponent 0.14. Turbulence and extreme winds are the models of IEC 61400-1 as Dunkle (2021) gives "
        "them, not measurements.",
        &assess_wind},
    Topic{"tide", "Tide and current", "",
          "The height of the commonest sea state is shoaled from the mean water level to the lowest and the highest by "
          "linear theory. Currents over 1.5 m/s belong in a wave model (Dunkle 2021).",
          &assess_tide},
    Topic{"clusters", "Representative conditions", "--clusters --seed",
          "Seeded k-means on standardised wave and wind parameters, with directions as vectors. The number of clusters "
          "is the one with the best silhouette from the elbow on (Dunkle 2021).",
          &assess_clusters},
};

Json table_json(const Table& table) {
  std::vector<std::string> headings;
  for (const Column& column : table.columns) {
    if (!column.heading.empty()) headings.push_back(column.heading);
  }
  return {{"title", table.title}, {"headings", headings}, {"rows", readable_rows(table)}};
}

}  // namespace

std::span<const Topic> topics() {
  return all_topics;
}

const Topic& topic_named(std::string_view name) {
  std::vector<std::string> names;
  for (const Topic& topic : all_topics) {
    if (topic.name == replace_all(lower(name), "_", "-")) return topic;
    names.emplace_back(topic.name);
  }
  throw UsageError(unknown_name("topic", name, names));
}

TopicResult assess(const Topic& topic, AssessmentInput& input) {
  TopicResult result = topic.assess(input);
  Json whole{{"topic", topic.name},
             {"simulated", result.simulated},
             {"summary", result.summary},
             {"warnings", result.warnings}};
  for (const auto& [key, value] : result.json.items()) whole[key] = std::move(value);
  result.json = std::move(whole);
  return result;
}

std::string chart_id(const Topic& topic, std::size_t index) {
  return fmt::format("{}-{}", topic.name, index + 1);
}

Document topic_document(const Topic& topic, TopicResult result) {
  const std::string heading =
      fmt::format("{}: {}{}", topic.title, result.subject, result.simulated ? ", from simulated data" : "");
  result.summary.insert(result.summary.begin(), {heading, result.basis, ""});
  std::vector<std::string> notes;
  for (const std::string& warning : result.warnings) notes.push_back("Warning: " + warning);
  notes.insert(notes.end(), result.notes.begin(), result.notes.end());
  std::vector<std::string> unseen;
  for (const Table& table : result.tables) {
    if (table.title.empty() && !table.rows.empty()) unseen.push_back(table.name);
  }
  if (!unseen.empty()) notes.push_back("More with --table: " + join(unseen, ", ") + ".");
  return {std::move(result.json), std::move(result.summary), std::move(result.tables), std::move(notes)};
}

Json topic_page_json(const Topic& topic, AssessmentInput& input) {
  Json page{{"topic", topic.name},
            {"title", topic.title},
            {"method", topic.method},
            {"missing", nullptr},
            {"basis", nullptr}};
  for (const char* list : {"summary", "warnings", "notes", "tables", "charts", "topics", "hindcasts"})
    page[list] = Json::array();
  page["hindcasts"] = hindcasts_of(input.context, input.station);
  for (const Topic& each : all_topics)
    page["topics"].push_back(object_of({{"name", "", each.name}, {"title", "", each.title}}));
  page["result"] = nullptr;
  try {
    TopicResult result = assess(topic, input);
    page["basis"] = result.basis;
    page["summary"] = result.summary;
    page["warnings"] = result.warnings;
    page["notes"] = result.notes;
    for (std::size_t i = 0; i < result.charts.size(); ++i)
      page["charts"].push_back(result.charts[i].json(chart_id(topic, i)));
    for (const Table& table : result.tables) {
      if (!table.title.empty() && !table.rows.empty()) page["tables"].push_back(table_json(table));
    }
    page["result"] = std::move(result.json);
  } catch (const MissingInput& missing) {
    page["missing"] = missing.what();
  }
  return page;
}

}  // namespace buoyd
