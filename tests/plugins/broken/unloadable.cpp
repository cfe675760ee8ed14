// Built once for each way in which a library can fail to load, and once as the missing dependency.
#pragma GCC visibility push(default)

int helper();

#if defined(MISSING_DEPENDENCY) || defined(UNDEFINED_SYMBOL)
extern "C" int vfnav_version() { return helper(); }
#elif defined(OTHER_VERSION)
extern "C" int vfnav_version() { return 999; }
extern "C" void vfnav_exports() { __builtin_trap(); }
#elif defined(THROWS)
#include "vfnav/plugin.hpp"
struct OwnError {};
extern "C" int vfnav_version() { return vfnav::interface_version; }
extern "C" void vfnav_exports() { throw OwnError(); }
#else
int helper() { return 1; }
#endif

#pragma GCC visibility pop
