// A report is one HTML file that works offline: a style sheet, data, and scripts that draw it.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace vfnav::report {

using Json = nlohmann::ordered_json;

/// `scripts` name files of assets/, which run after page.js and plot.js. They find `data` through
/// `pageData()`, and must show users' text as text, never as markup.
std::string page(const Json& data, const std::vector<std::string_view>& scripts);

/// A page with the scripts that draw runs, and then `main_script`.
std::string run_page(const Json& data, std::string_view main_script);

/// A file's text for the page. A long one is cut at the end of a line, and says so.
std::string excerpt(std::string_view content);

/// To the five digits that a picture can use, which keeps the page small.
double rounded(double value);

}  // namespace vfnav::report
