#include "adapters/can/units.hpp"

#include <array>
#include <cctype>
#include <string>

#include "vfnav/geometry.hpp"

namespace vfnav::vehicles::can {
namespace {

struct Unit {
  std::string_view symbol;
  std::string_view si;
  double size;
  std::string_view spellings;  ///< as `normalised` gives them, each between spaces
};

// "grad" is left out: it is a degree in German, and a gradian in English.
constexpr auto units = std::to_array<Unit>({{"m/s", "m/s", 1, " m/s mps ms-1 "},
                                            {"mm/s", "m/s", 0.001, " mm/s mmps mms-1 "},
                                            {"cm/s", "m/s", 0.01, " cm/s cmps cms-1 "},
                                            {"km/h", "m/s", 1 / 3.6, " km/h kph kmph kmh kmh-1 "},
                                            {"mph", "m/s", 0.44704, " mph mi/h "},
                                            {"rad", "rad", 1, " rad rads "},
                                            {"mrad", "rad", 0.001, " mrad "},
                                            {"deg", "rad", degree, " deg degs ° º ˚ 度 "},
                                            {"V", "V", 1, " v vdc "},
                                            {"mV", "V", 0.001, " mv "}});

struct Abbreviation {
  std::string_view word;
  std::string_view symbol;
};

constexpr auto abbreviations = std::to_array<Abbreviation>({{"kilo", "k"},
                                                            {"centi", "c"},
                                                            {"milli", "m"},
                                                            {"meter", "m"},
                                                            {"metre", "m"},
                                                            {"mile", "mi"},
                                                            {"per", "/"},
                                                            {"second", "s"},
                                                            {"sec", "s"},
                                                            {"hour", "h"},
                                                            {"hr", "h"},
                                                            {"radian", "rad"},
                                                            {"degree", "deg"},
                                                            {"volt", "v"}});

/// In lower case, with words abbreviated, and without spaces or brackets: "[Meters per Second]"
/// gives "m/s".
std::string normalised(std::string_view unit) {
  std::string text;
  for (const char letter : unit) {
    if (std::string_view(" \t_[]()^*").find(letter) != std::string_view::npos) continue;
    text += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  for (const auto& [word, symbol] : abbreviations) {
    const std::size_t start = text.find(word);
    if (start == std::string::npos) continue;
    const bool is_plural = word != "per" && text[start + word.size()] == 's';
    text.replace(start, word.size() + (is_plural ? 1 : 0), symbol);
  }
  return text;
}

}  // namespace

std::optional<double> size_of_unit(std::string_view unit, std::string_view si) {
  const std::string spelling = ' ' + normalised(unit) + ' ';
  for (const Unit& known : units) {
    if (known.si == si && known.spellings.find(spelling) != std::string_view::npos) {
      return known.size;
    }
  }
  return std::nullopt;
}

std::vector<std::string_view> unit_symbols(std::string_view si) {
  std::vector<std::string_view> symbols;
  for (const Unit& known : units) {
    if (known.si == si) symbols.push_back(known.symbol);
  }
  return symbols;
}

}  // namespace vfnav::vehicles::can
