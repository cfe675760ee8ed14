// What to offer in place of a name that does not exist.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace vfnav::text {

/// "did you mean 'x'?" when one of `valid` is close to `wrong`, else the list to choose from.
std::string suggest(std::string_view wrong, std::span<const std::string_view> valid);

}  // namespace vfnav::text
