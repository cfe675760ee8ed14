// Precompiled by precompile.cmake. A source still includes all that it uses, which clang-tidy
// checks by reading it without these.
#ifndef VFNAV_WITHOUT_COMMON_HEADERS

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <sstream>
#include <string>
#include <thread>
#include <variant>
#include <vector>

#ifdef VFNAV_TEST_HEADERS
#include <gmock/gmock.h>

#include <random>
#endif

#endif
