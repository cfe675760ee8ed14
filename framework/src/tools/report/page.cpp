#include "report/page.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "text/numbers.hpp"

namespace vfnav::report {
namespace {

std::string_view asset(std::string_view name) {
  static const std::map<std::string_view, std::string_view> assets{
#include "assets.inc"
  };
  return assets.at(name);
}

/// Without a "<", nothing in the data can end its script element.
std::string inert_json(const Json& data) {
  std::string inert;
  for (const char letter : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    if (letter == '<') {
      inert += "\\u003c";
    } else {
      inert += letter;
    }
  }
  return inert;
}

}  // namespace

std::string page(const Json& data, const std::vector<std::string_view>& scripts) {
  std::string code = fmt::format("{}{}", asset("page.js"), asset("plot.js"));
  for (const std::string_view script : scripts) code += asset(script);
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>vfnav report</title>
<link rel="icon" href="data:,">
<style>
{}</style>
</head>
<body>
<noscript>This report is drawn by JavaScript. Its figures are also in summary.json.</noscript>
<script id="data" type="application/json">{}</script>
<script>
"use strict";
{}</script>
</body>
</html>
)",
                     asset("page.css"), inert_json(data), code);
}

std::string run_page(const Json& data, std::string_view main_script) {
  return page(data, {"series.js", "timeline.js", "obstacles.js", "run_body.js", "run_map.js",
                     "run_charts.js", "run_field.js", "run_live.js", "run_loops.js", "run_parts.js",
                     main_script});
}

std::string excerpt(std::string_view content) {
  constexpr std::size_t most_bytes = 20'000;
  if (content.size() <= most_bytes) return std::string(content);
  return fmt::format("{}# The rest is left out here. The file among the records has all of it.\n",
                     content.substr(0, content.rfind('\n', most_bytes) + 1));
}

double rounded(double value) {
  return text::parse_number(fmt::format("{:.5g}", value)).value_or(value);
}

}  // namespace vfnav::report
