#include <fmt/format.h>

#include "can/profile.hpp"

namespace vfnav::vehicles::can {
namespace {

namespace dbc = wire::dbc;

constexpr int profile_version = 1;
constexpr std::size_t max_dbc_size = std::size_t{16} << 20U;
constexpr std::size_t max_list_items = 64;

struct Unit {
  std::string_view name;
  std::string_view si;
  double size;
};

constexpr auto units = std::to_array<Unit>({{"m/s", "m/s", 1},
                                            {"mm/s", "m/s", 0.001},
                                            {"cm/s", "m/s", 0.01},
                                            {"km/h", "m/s", 1 / 3.6},
                                            {"kph", "m/s", 1 / 3.6},
                                            {"mph", "m/s", 0.44704},
                                            {"rad", "rad", 1},
                                            {"mrad", "rad", 0.001},
                                            {"deg", "rad", degree},
                                            {"°", "rad", degree},
                                            {"V", "V", 1},
                                            {"mV", "V", 0.001}});

template <class Named>
std::string some_names(const std::vector<Named>& all) {
  constexpr std::size_t most = 20;
  std::string text;
  for (std::size_t index = 0; index < std::min(all.size(), most); ++index) {
    text += (index > 0 ? ", " : "") + all[index].name;
  }
  return all.empty() ? "none" : text + (all.size() > most ? " and more" : "");
}

/// Reads one map of the profile. `refuse` never returns.
class Entry {
 public:
  Entry(const Document& map, const dbc::Database& database) : map_(&map), database_(&database) {}

  /// From "Message.Signal". An empty name gives none.
  SignalRef find(std::string_view key, std::string_view name) const {
    if (name.empty()) return {};
    const std::size_t dot = name.find('.');
    const dbc::Message* message = database_->find(name.substr(0, dot));
    if (message == nullptr || dot == std::string_view::npos) {
      refuse(key, fmt::format("'{}' is not Message.Signal; the DBC file's messages are {}", name,
                              some_names(database_->messages)));
    }
    const dbc::Signal* signal = message->find(name.substr(dot + 1));
    if (signal == nullptr) {
      refuse(key, fmt::format("there is no signal '{}'; {} has {}", name, message->name,
                              some_names(message->signals)));
    }
    if (message->length > 8)
      refuse(key, message->name + " is over 8 bytes; CAN FD is not supported");
    if (message->nested_multiplexing) {
      refuse(key, message->name + " uses extended multiplexing, which is not supported");
    }
    if (!signal->fits(message->length) || signal->factor == 0) {
      refuse(key, fmt::format("{} lies outside its message or has a factor of 0; correct the DBC "
                              "file",
                              name));
    }
    return {message, signal};
  }

  SignalRef find_plain(std::string_view key, std::string_view name) const {
    const SignalRef ref = find(key, name);
    if (!ref) refuse(key, "name a signal here, as Message.Signal");
    if (ref.signal->only_when) refuse(key, "a multiplexed signal can be read, but not used here");
    return ref;
  }

  /// A number, or one of the signal's named values.
  double value(std::string_view key, const SignalRef& ref, const std::string& text) const {
    const dbc::Signal& signal = *ref.signal;
    const auto named = std::ranges::find(signal.names, text, &dbc::NamedValue::name);
    const std::optional<double> number = named != signal.names.end()
                                             ? named->raw * signal.factor + signal.offset
                                             : wire::number_field(text);
    if (!number) {
      refuse(key, fmt::format("'{}' is neither a number nor a named value of {}, which has {}",
                              text, ref.name(), some_names(signal.names)));
    }
    if (!signal.can_carry(*number)) {
      refuse(key, fmt::format("{} cannot hold {}; choose a value in its range", ref.name(), text));
    }
    return *number;
  }

  [[noreturn]] void refuse(std::string_view key, const std::string& message) const {
    map_->refuse(key, message);
    throw Refusal(key, message);
  }

  /// The map at `key`: {signal, unit, scale}.
  Channel channel(std::string_view key, std::string_view si) const;
  Setting setting() const;
  Test test(Parameters more = {}) const;

 private:
  const Document* map_;
  const dbc::Database* database_;
};

Parameter signal_key(std::string* name) {
  return {.name = "signal", .value = name, .required = true, .help = "Message.Signal"};
}

Channel Entry::channel(std::string_view key, std::string_view si) const {
  const std::unique_ptr<Document> map = map_->child(key);
  if (!map) return {};
  std::string name;
  std::string unit;
  double scale = 1;
  map->read(
      {signal_key(&name), {.name = "unit", .value = &unit}, {.name = "scale", .value = &scale}},
      {});
  const Entry entry(*map, *database_);
  const SignalRef ref = entry.find("signal", name);
  if (!ref) entry.refuse("signal", "name a signal here, as Message.Signal");
  if (scale == 0)
    entry.refuse("scale", "a scale of 0 loses the signal; use 1, or -1 to reverse it");
  if (unit.empty()) unit = ref.signal->unit;
  std::vector<std::string_view> known;
  for (const Unit& candidate : units) {
    if (candidate.si != si) continue;
    if (candidate.name == unit) return {ref, candidate.size * scale};
    known.push_back(candidate.name);
  }
  entry.refuse("unit", fmt::format("the unit '{}' of {} is not known here; set 'unit' to one of {}",
                                   unit, name, fmt::join(known, ", ")));
}

Setting Entry::setting() const {
  std::string name;
  std::string text;
  std::string echo;
  std::string echo_text;
  map_->read({signal_key(&name),
              {.name = "value", .value = &text, .required = true, .help = "what to send"},
              {.name = "echo", .value = &echo},
              {.name = "echo_value", .value = &echo_text}},
             {});
  Setting setting{.ref = find_plain("signal", name), .echo = find("echo", echo)};
  setting.value = value("value", setting.ref, text);
  setting.echo_value = echo_text.empty() || !setting.echo
                           ? setting.value
                           : value("echo_value", setting.echo, echo_text);
  return setting;
}

Test Entry::test(Parameters more) const {
  constexpr std::array<std::string_view, 4> kinds{"is", "is_not", "above", "any_bits"};
  std::string name;
  std::array<std::string, kinds.size()> texts;
  more.push_back(signal_key(&name));
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    more.push_back({.name = kinds[kind], .value = &texts[kind]});
  }
  map_->read(more, {});
  const auto is_given = [](const std::string& text) { return !text.empty(); };
  const SignalRef ref = find("signal", name);
  if (!ref || std::ranges::count_if(texts, is_given) != 1) {
    refuse("", "a test needs a signal and exactly one of is, is_not, above and any_bits");
  }
  const auto kind = std::ranges::find_if(texts, is_given) - texts.begin();
  return {ref, static_cast<Test::Kind>(kind), value(kinds[kind], ref, texts[kind])};
}

Alarm read_alarm(const Entry& entry) {
  using Condition = Feedback::Condition;
  Alarm alarm;
  std::string means = "fault";
  alarm.test = entry.test(
      {{.name = "means", .value = &means, .choices = {"standby", "fault", "remote", "estop"}},
       {.name = "says", .value = &alarm.says},
       {.name = "optional", .value = &alarm.optional}});
  if (means == "standby") alarm.means = Condition::standby;
  if (means == "remote") alarm.means = Condition::overridden;
  if (means == "estop") alarm.means = Condition::emergency_stop;
  return alarm;
}

SignalRef read_counter(const Document& item, const Entry& entry) {
  std::string name;
  item.read({signal_key(&name)}, {});
  return entry.find_plain("signal", name);
}

Checksum read_checksum(const Document& item, const Entry& entry) {
  std::string name;
  Checksum checksum;
  item.read({signal_key(&name),
             {.name = "type",
              .value = &checksum.type,
              .choices = {"xor", "sum", "crc8_j1850"},
              .required = true,
              .help = "xor, sum or crc8_j1850"}},
            {});
  checksum.ref = entry.find_plain("signal", name);
  const dbc::Signal& signal = *checksum.ref.signal;
  if (signal.bits != 8 || signal.start % 8 != (signal.big_endian ? 7 : 0)) {
    entry.refuse("signal", "a checksum must fill exactly one byte of its message");
  }
  return checksum;
}

/// Gives the DBC file's path, and leaves the signals for when that has been read.
std::filesystem::path read_numbers(const Document& root, Profile& profile,
                                   std::string& fault_code) {
  const auto required = [](std::string_view name, auto* value, std::string_view unit, Range range,
                           std::string_view help) {
    return Parameter{name, value, unit, range, {}, true, help};
  };
  int version = 0;
  std::filesystem::path database;
  Geometry& geometry = profile.geometry;
  root.read(
      {required("version", &version, "", from_to(1, profile_version), "of this format: 1"),
       required("dbc", &database, "", {}, "the DBC file"),
       required("bitrate", &profile.bitrate, "", from_to(1e3, 1e6), "bit/s"),
       required("period", &profile.period, "s", from_to(0.001, 1), "between commands"),
       required("limits.max_speed", &profile.max_speed, "m/s", positive, "the chassis's"),
       required("limits.max_steering", &profile.max_steering, "rad", strictly_between(0, pi / 2),
                "the chassis's"),
       {.name = "command_timeout",
        .value = &profile.command_timeout,
        .unit = "s",
        .range = positive},
       {.name = "geometry.angle", .value = &geometry.angle, .choices = {"bicycle", "inner_wheel"}},
       {.name = "geometry.wheelbase", .value = &geometry.wheelbase, .unit = "m", .range = positive},
       {.name = "geometry.track", .value = &geometry.track, .unit = "m", .range = positive},
       {.name = "feedback.fault_code", .value = &fault_code}},
      {"command.speed", "command.steering", "command.enable", "command.drive", "command.stop",
       "command.park", "feedback.speed", "feedback.steering", "feedback.battery",
       "feedback.reverse", "feedback.alarms", "counters", "checksums"});
  return database;
}

std::shared_ptr<const dbc::Database> read_database(const Files& files, const Document& root,
                                                   const std::filesystem::path& file) {
  try {
    return std::make_shared<dbc::Database>(dbc::parse(files.text(file, max_dbc_size)));
  } catch (const dbc::SyntaxError& error) {
    root.refuse("dbc", fmt::format("{}:{}: {}", file.string(), error.line(), error.what()));
    throw;
  }
}

void check_command(const Entry& top, std::string_view key, const Channel& channel, double low,
                   double high) {
  top.find_plain(key, channel.ref ? channel.ref.name() : "");
  for (const double value : {low, high}) {
    if (channel.ref.signal->can_carry(value / channel.to_si)) continue;
    top.refuse(key, fmt::format("{} cannot hold {:g}; check its unit, or lower the limits",
                                channel.ref.name(), value / channel.to_si));
  }
}

}  // namespace

Profile read_profile(const Files& files, const std::filesystem::path& file) {
  const std::unique_ptr<Document> root = files.yaml(file);
  Profile profile;
  std::string fault_code;
  profile.database = read_database(files, *root, read_numbers(*root, profile, fault_code));
  const Entry top(*root, *profile.database);
  const auto read_list = [&](std::string_view key, auto& list, auto read) {
    const auto items = root->items(key);
    if (items.size() > max_list_items) {
      top.refuse(key, fmt::format("a list may have at most {} items", max_list_items));
    }
    for (const auto& item : items) list.push_back(read(*item, Entry(*item, *profile.database)));
  };
  const auto setting = [](const Document& /*item*/, const Entry& entry) { return entry.setting(); };

  profile.speed_command = top.channel("command.speed", "m/s");
  profile.steering_command = top.channel("command.steering", "rad");
  check_command(top, "command.speed", profile.speed_command, 0, profile.max_speed);
  check_command(top, "command.steering", profile.steering_command, -profile.max_steering,
                profile.max_steering);
  read_list("command.enable", profile.enable, setting);
  read_list("command.drive", profile.drive, setting);
  read_list("command.stop", profile.stop, setting);
  read_list("command.park", profile.park, setting);

  profile.speed = top.channel("feedback.speed", "m/s");
  if (!profile.speed.ref) {
    top.refuse("feedback.speed", "feedback.speed is missing; without it no stop can be confirmed");
  }
  profile.steering = top.channel("feedback.steering", "rad");
  profile.battery = top.channel("feedback.battery", "V");
  profile.fault_code = top.find("feedback.fault_code", fault_code);
  if (const auto reverse = root->child("feedback.reverse")) {
    profile.reverse = Entry(*reverse, *profile.database).test();
  }
  read_list("feedback.alarms", profile.alarms,
            [](const Document& /*item*/, const Entry& entry) { return read_alarm(entry); });
  read_list("counters", profile.counters, read_counter);
  read_list("checksums", profile.checksums, read_checksum);
  return profile;
}

}  // namespace vfnav::vehicles::can
