#include "record/read_json.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "text/input_error.hpp"
#include "text/read_text.hpp"

namespace vfnav::record {

Json read_json(const std::filesystem::path& file) {
  const auto shallow = [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    if (depth > 32)
      throw InputError({file.string()}, "the nesting is deeper than in any valid record");
    return true;
  };
  try {
    return Json::parse(text::read_text(file, 256 * text::mebibyte), shallow);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw InputError({file.string()}, fmt::format("{}; restore the file, or run again",
                                                  message.substr(message.find(' ') + 1)));
  }
}

}  // namespace vfnav::record
