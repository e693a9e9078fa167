#include "app/assessment/report_page.h"

#include <fmt/format.h>

#include "app/common/assets.h"
#include "base/strings.h"
#include "text/base64.h"

namespace buoyd {
namespace {

/// A table with more columns than this is set in smaller type.
constexpr std::size_t roomy_columns = 10;
/// One with more rows than this may run over to the next page.
constexpr std::size_t unbroken_rows = 14;

std::string data_url(std::string_view script) {
  return "data:text/javascript;base64," + to_base64(script);
}

/// A module in a data URL has no folder, so its neighbours are given names that an import map resolves.
std::string scripts_html(const Json& charts) {
  Json modules = Json::object();
  for (const Asset& asset : assets()) {
    if (asset.name.starts_with("charts/"))
      modules[std::string(asset.name)] = data_url(replace_all(asset.bytes, "from \"./", "from \"charts/"));
  }
  return fmt::format(
      "<script type=\"application/json\" id=\"charts\">{}</script>\n<script src=\"{}\"></script>\n"
      "<script type=\"importmap\">{{\"imports\":{}}}</script>\n<script type=\"module\">import "
      "\"charts/report.js\";</script>\n",
      replace_all(dump(charts), "<", "\\u003c"), data_url(*find_asset("echarts.min.js")), dump(modules));
}

}  // namespace

std::string escaped(std::string_view text) {
  return replace_all(replace_all(replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;"), "\"",
                     "&quot;");
}

std::string paragraphs(const std::vector<std::string>& sentences, std::string_view kind) {
  std::string html;
  for (const std::string& sentence : sentences)
    html += fmt::format("<p class=\"{}\">{}</p>\n", kind, escaped(sentence));
  return html;
}

std::string table_html(const Table& table) {
  std::vector<std::string_view> kinds;
  std::string html;
  for (const Column& column : table.columns) {
    if (column.heading.empty()) continue;
    kinds.emplace_back(table.rows.front().at(column.key).is_string() ? "" : " class=\"numeric\"");
    html += fmt::format("<th scope=\"col\"{}>{}</th>", kinds.back(), escaped(column.heading));
  }
  html = fmt::format("<div class=\"scroll{}{}\"><table><caption>{}</caption>\n<thead><tr>{}</tr></thead><tbody>\n",
                     kinds.size() > roomy_columns ? " dense" : "", table.rows.size() > unbroken_rows ? " long" : "",
                     escaped(table.title), html);
  for (const auto& row : readable_rows(table)) {
    html += "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i) html += fmt::format("<td{}>{}</td>", kinds[i], escaped(row[i]));
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string report_page(const AssessmentInput& input, std::string_view kind, std::string_view basis,
                        std::string_view body, const Json& charts) {
  const bool simulated = is_simulated(input.context.database);
  const std::string title = escaped(fmt::format(
      "{}: {}{}", kind, input.subject(), simulated && !contains(input.subject(), "simulated") ? " (simulated)" : ""));
  const auto place = input.position();
  return fmt::format(
      "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<link rel=\"icon\" href=\"data:,\">\n"
      "<title>{0}</title>\n<style>\n{1}{2}</style></head>\n<body><main><header><h1>{0}</h1>\n{3}"
      "<p class=\"muted\">{4}{5}</p>\n<p class=\"muted\">Made by buoyd {6} on {7}.</p>\n"
      "<noscript><p class=\"caution\">The charts need "
      "JavaScript.</p></noscript></header>\n{8}</main>\n{9}</body></html>\n",
      title, *find_asset("base.css"), *find_asset("report.css"),
      simulated ? "<p class=\"caution\">Simulated data: nothing in this report was measured.</p>" : "", escaped(basis),
      place ? fmt::format(" Latitude {:.3f}, longitude {:.3f}.", place->latitude, place->longitude) : "", BUOYD_VERSION,
      format_date(input.context.now), body, scripts_html(charts));
}

}  // namespace buoyd
