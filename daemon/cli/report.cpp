#include "app/assessment/report.h"

#include <fmt/format.h>

#include "cli/assessment_options.h"
#include "cli/commands.h"
#include "text/bytes.h"

namespace buoyd {
namespace {

int run_report(const Arguments& arguments) {
  const CommandContext context(arguments);
  const Station station = context.station();
  AssessmentInput input(context, station, assessment_options_from(arguments, context, station));
  const std::string html = report_html(input);
  if (arguments.text("--out") == "-") {
    print(html);
  } else {
    write_file(arguments.text("--out"), html);
    remark(fmt::format("Wrote {}; open it in a browser, which can also print it.", arguments.text("--out")));
  }
  return 0;
}

}  // namespace

Command report_command() {
  std::vector<Option> all{options::station,
                          {"--out", "FILE", "The HTML file to write, or - for the standard output", false, true},
                          {"--model", "NAME", "Assess this model's stored hindcast, not the buoy"},
                          options::config,
                          options::db,
                          options::from,
                          options::to,
                          options::now};
  std::ranges::copy_if(topic_options(), std::back_inserter(all),
                       [](const Option& option) { return option.name != "--region"; });
  return {"report",
          "Write the whole site assessment as one HTML page",
          {"buoyd report --station 46022 --out 46022.html",
           "buoyd report --station 46022 --matrix device.csv --out 46022.html"},
          all,
          &run_report};
}

}  // namespace buoyd
