#include "plugins/installation.hpp"

#define BOOST_DLL_USE_STD_FS
#include <boost/dll/runtime_symbol_info.hpp>

namespace vfnav::plugins {

std::filesystem::path prefix() {
  // Links are resolved first: the loader may have come to /usr/lib by way of /lib.
  return std::filesystem::canonical(boost::dll::this_line_location()).parent_path().parent_path();
}

}  // namespace vfnav::plugins
