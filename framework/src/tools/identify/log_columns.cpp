#include "identify/log_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "text/numbers.hpp"
#include "text/suggest.hpp"
#include "vfnav/geometry.hpp"

namespace vfnav::identify {
namespace {

using Words = std::vector<std::string_view>;

/// Names and units are compared in this form, so that "Speed_Cmd" and "speedCmd" are the same.
std::string squashed(std::string_view text) {
  std::string plain;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte >= 0x80 || std::isalnum(byte) != 0) plain += static_cast<char>(std::tolower(byte));
  }
  return plain;
}

struct Unit {
  double in_si = 1;
  Words spellings{};  ///< the first is for messages
};

using Units = std::vector<Unit>;

struct RoleWords {
  std::string_view role{};
  bool commanded = false;
  Words names{};  ///< where several columns match, the earlier name wins
  Units units{};
};

/// In the order of Role.
const std::vector<RoleWords>& vocabulary() {
  static const std::vector<RoleWords> all = [] {
    const Units times{{1, {"s", "sec", "secs", "seconds"}},
                      {1e-3, {"ms", "msec", "millis", "milliseconds"}},
                      {1e-6, {"us", "µs", "μs", "usec", "micros", "microseconds"}},
                      {1e-9, {"ns", "nsec", "nanos", "nanoseconds"}}};
    const Units lengths{{1, {"m", "meters", "metres"}}, {0.01, {"cm"}}, {0.001, {"mm"}}};
    const Units speeds{{1, {"m/s", "mps"}},
                       {1 / 3.6, {"km/h", "kph", "kmph"}},
                       {0.44704, {"mph"}},
                       {0.01, {"cm/s"}},
                       {0.001, {"mm/s"}}};
    const Units angles{{1, {"rad", "radians"}}, {degree, {"deg", "degrees", "°"}}};
    const Units rates{{1, {"rad/s", "radps"}}, {degree, {"deg/s", "dps", "°/s"}}};
    const Words speed{"speed", "velocity", "vel",        "v",
                      "vx",    "linearx",  "vellinearx", "linearvelocity"};
    return std::vector<RoleWords>{
        {"time",
         false,
         {"t", "time", "timestamp", "stamp", "elapsed", "elapsedtime", "datetime"},
         times},
        {"speed_cmd", true, speed, speeds},
        {"steering_cmd",
         true,
         {"steeringangle", "steering", "steerangle", "steer", "steeringtireangle", "delta"},
         angles},
        {"curvature_cmd", true, {"curvature", "kappa"}, {{1, {"1/m", "rad/m"}}}},
        {"yaw_rate_cmd",
         true,
         {"yawrate", "omega", "w", "wz", "angularz", "velangularz", "angularvelocity"},
         rates},
        {"speed", false, speed, speeds},
        {"x", false, {"x", "px", "east", "easting"}, lengths},
        {"y", false, {"y", "py", "north", "northing"}, lengths},
        {"heading", false, {"heading", "yaw", "theta", "psi", "yawangle"}, angles},
        {"qz", false, {"qz", "orientationz"}, {}},
        {"qw", false, {"qw", "orientationw"}, {}}};
  }();
  return all;
}

const RoleWords& words_of(Role role) { return vocabulary().at(static_cast<std::size_t>(role)); }

std::optional<double> in_si(std::string_view unit, const Units& units) {
  const std::string plain = squashed(unit);
  if (plain.empty()) return 1;
  for (const Unit& known : units) {
    if (std::ranges::count(known.spellings, plain, squashed) > 0) return known.in_si;
  }
  return std::nullopt;
}

/// Takes the first of `words` that `name` begins or ends with from it.
bool strip(std::string_view& name, std::span<const std::string_view> words) {
  for (const std::string_view word : words) {
    if (name.starts_with(word)) {
      name.remove_prefix(word.size());
      return true;
    }
    if (name.ends_with(word)) {
      name.remove_suffix(word.size());
      return true;
    }
  }
  return false;
}

/// The place among the role's names of what is left of `name` without its qualifiers.
std::optional<std::size_t> match(std::string_view name, const RoleWords& words) {
  using namespace std::string_view_literals;
  // A word comes before the shorter ones that it contains. ROS names its car commands "drive".
  static constexpr std::array of_commands{"commanded"sv, "command"sv,   "cmd"sv,     "target"sv,
                                          "desired"sv,   "requested"sv, "request"sv, "setpoint"sv,
                                          "reference"sv, "ref"sv,       "drive"sv,   "ackermann"sv};
  static constexpr std::array others{"measured"sv, "meas"sv,  "actual"sv, "odometry"sv,
                                     "odom"sv,     "twist"sv, "field"sv,  "position"sv,
                                     "pose"sv,     "pos"sv,   "vehicle"sv};
  for (bool commanded = false;;) {
    const auto found = std::ranges::find(words.names, name);
    if (found != words.names.end() && commanded == words.commanded) {
      return found - words.names.begin();
    }
    if (strip(name, of_commands)) {
      commanded = true;
    } else if (!strip(name, others)) {
      return std::nullopt;
    }
  }
}

/// "speed_kmh" has the name "speed" and the unit "km/h". Both come squashed.
std::pair<std::string, std::string> without_unit(const text::CsvColumn& column,
                                                 const Units& units) {
  const std::string& name = column.name;
  for (std::size_t at = 1; column.unit.empty() && at < name.size(); ++at) {
    if (std::string_view("_ -/").find(name[at]) == std::string_view::npos) continue;
    const std::string rest = squashed(name.substr(at));
    if (!rest.empty() && in_si(rest, units)) return {squashed(name.substr(0, at)), rest};
  }
  return {squashed(name), column.unit};
}

/// s since midnight, of the "hh:mm:ss.fff" in `cell`.
std::optional<double> time_of_day(std::string cell) {
  const std::size_t colon = cell.find(':');
  if (colon == 0 || colon == std::string::npos || cell.find(':', colon + 1) != colon + 3) return {};
  std::ranges::replace(cell, ',', '.');
  const std::size_t first = colon - std::min<std::size_t>(colon, 2);
  const auto hours = text::parse_number(cell.substr(first, colon - first));
  const auto minutes = text::parse_number(cell.substr(colon + 1, 2));
  const auto seconds = text::parse_quantity(std::string_view(cell).substr(colon + 4));
  if (!hours || !minutes || !seconds) return std::nullopt;
  return 3600 * *hours + 60 * *minutes + seconds->value;
}

}  // namespace

LogColumns::LogColumns(const text::Csv& csv, const std::vector<std::string>& choices) : csv_(&csv) {
  if (csv.columns().empty()) {
    throw InputError(csv.header_location(),
                     "the log has no header; name its columns in a first line, such as "
                     "time,speed_cmd,steering_cmd,x,y,heading,speed");
  }
  for (const std::string& choice : choices) choose(choice);
  for (std::size_t role = 0; role < columns_.size(); ++role) {
    if (!columns_.at(role)) columns_.at(role) = recognise(static_cast<Role>(role));
  }
}

void LogColumns::choose(const std::string& choice) {
  const Location flag{"--column " + in_quotes(choice)};
  const std::size_t equals = choice.find('=');
  if (equals == std::string::npos) throw InputError(flag, "write ROLE=NAME, such as heading=psi");
  Words roles;
  for (const RoleWords& words : vocabulary()) roles.push_back(words.role);
  const std::string_view wanted = text::trim(std::string_view(choice).substr(0, equals));
  const auto role = static_cast<std::size_t>(std::ranges::find(roles, wanted) - roles.begin());
  if (role == roles.size()) {
    throw InputError(flag, "there is no such role; " + text::suggest(wanted, roles));
  }

  const std::size_t bracket = std::min(choice.find_first_of("([", equals), choice.size());
  const std::string name = choice.substr(equals + 1, bracket - equals - 1);
  Words names;
  for (const text::CsvColumn& column : csv_->columns()) names.push_back(column.name);
  const auto found = std::ranges::find(names, squashed(name), squashed);
  if (found == names.end()) {
    throw InputError(
        csv_->header_location(),
        fmt::format("there is no column {}; {}", in_quotes(name), text::suggest(name, names)));
  }
  const auto index = static_cast<std::size_t>(found - names.begin());
  columns_.at(role) = {index,
                       bracket < choice.size()
                           ? squashed(choice.substr(bracket))
                           : without_unit(csv_->columns()[index], vocabulary()[role].units).second};
}

std::optional<LogColumns::Column> LogColumns::recognise(Role role) const {
  const RoleWords& words = words_of(role);
  const std::vector<text::CsvColumn>& all = csv_->columns();
  std::optional<Column> best;
  std::size_t best_rank = words.names.size();
  std::optional<std::size_t> rival;
  for (std::size_t index = 0; index < all.size(); ++index) {
    const auto is_taken = [&](const auto& column) { return column && column->index == index; };
    const auto [name, unit] = without_unit(all[index], words.units);
    const std::optional<std::size_t> rank = match(name, words);
    if (!rank || *rank > best_rank || std::ranges::any_of(columns_, is_taken)) continue;
    rival = best && *rank == best_rank ? std::optional(best->index) : std::nullopt;
    best = {index, unit};
    best_rank = *rank;
  }
  if (best && rival) {
    throw InputError(csv_->header_location(),
                     fmt::format("both {} and {} could be the {}; choose one with --column {}=NAME",
                                 in_quotes(all[*rival].name), in_quotes(all[best->index].name),
                                 words.role, words.role));
  }
  return best;
}

void LogColumns::require(Role role, std::string_view what) const {
  if (has(role)) return;
  throw InputError(csv_->header_location(),
                   fmt::format("no column seems to hold {0}; name one '{1}', or point to it with "
                               "--column {1}=NAME",
                               what, words_of(role).role));
}

std::string LogColumns::name(Role role) const {
  return in_quotes(csv_->columns()[column(role)->index].name);
}

std::optional<double> LogColumns::value(const text::CsvRow& row, Role role) const {
  const std::optional<Column>& found = column(role);
  if (!found || found->index >= row.cells.size()) return std::nullopt;
  const std::string& written = row.cells[found->index];
  if (const std::string word = squashed(written);
      word.empty() || word == "nan" || word == "na" || word == "null" || word == "none") {
    return std::nullopt;
  }
  if (const auto time = role == Role::time ? time_of_day(written) : std::nullopt) return time;

  const std::string cell = csv_->value(row, found->index);
  const auto quantity = text::parse_quantity(cell);
  const Units& units = words_of(role).units;
  const bool own_unit =
      quantity && !quantity->unit.empty() && quantity->unit != csv_->columns()[found->index].unit;
  const std::string_view unit = own_unit ? quantity->unit : found->unit;
  const std::optional<double> scale = in_si(unit, units);
  if (!quantity || (own_unit && (!scale || squashed(unit).empty()))) {
    throw InputError(csv_->where(row),
                     fmt::format("column {} holds {}; write a number, or leave the cell empty",
                                 name(role), in_quotes(written)));
  }
  if (scale) return quantity->value * *scale;
  Words known;
  for (const Unit& each : units) known.push_back(each.spellings.front());
  throw InputError(csv_->header_location(),
                   fmt::format("column {} is in {}, which is not a unit of {}; use {}", name(role),
                               in_quotes(unit), words_of(role).role,
                               known.empty() ? "none" : fmt::to_string(fmt::join(known, ", "))));
}

}  // namespace vfnav::identify
