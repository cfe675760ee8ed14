#include <fmt/core.h>

#include "adapters/can/profile_entry.hpp"

namespace vfnav::vehicles::can {
namespace {

namespace dbc = protocols::dbc;

constexpr int profile_version = 1;
constexpr std::size_t max_dbc_size = std::size_t{16} << 20U;
constexpr std::size_t max_list_items = 64;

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
              .help = "The kind of checksum: xor, sum or crc8_j1850"}},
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
       {.name = "limits.dead_band",
        .value = &profile.dead_band,
        .unit = "m/s",
        .range = from_to(0, 100)},
       {.name = "limits.max_reverse_speed",
        .value = &profile.max_reverse_speed,
        .unit = "m/s",
        .range = not_negative},
       {.name = "command_timeout",
        .value = &profile.command_timeout,
        .unit = "s",
        .range = positive},
       {.name = "geometry.angle", .value = &geometry.angle, .choices = {"bicycle", "inner_wheel"}},
       {.name = "geometry.wheelbase", .value = &geometry.wheelbase, .unit = "m", .range = positive},
       {.name = "geometry.track", .value = &geometry.track, .unit = "m", .range = positive},
       {.name = "feedback.fault_code", .value = &fault_code}},
      {"command.speed", "command.steering", "command.enable", "command.drive", "command.stop",
       "command.reverse", "command.park", "feedback.speed", "feedback.steering", "feedback.battery",
       "feedback.wheel_speeds", "feedback.reverse", "feedback.alarms", "counters", "checksums"});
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
    if (channel.can_carry(value)) continue;
    const double wanted = channel.signal_value(value);
    if (wanted < 0 && !channel.has_sign()) {
      top.refuse(key, fmt::format("{} is unsigned, so it cannot hold {:g}; {}", channel.ref.name(),
                                  wanted, remedy_for_unsigned(channel)));
    }
    top.refuse(key, fmt::format("{} cannot hold {:g}; check its unit, or lower the limits",
                                channel.ref.name(), wanted));
  }
}

/// A direction from elsewhere would reverse a speed that already has the right sign.
void check_wheel_speeds(const Entry& top, const Profile& profile) {
  if (!profile.wheel_speeds.empty() && profile.speed.has_sign()) {
    top.refuse("feedback.wheel_speeds",
               profile.speed.ref.name() + " has a sign of its own; remove wheel_speeds");
  }
  for (const Channel& wheel : profile.wheel_speeds) {
    if (wheel.has_sign()) continue;
    top.refuse("feedback.wheel_speeds", fmt::format("{} is unsigned, so it gives no direction; {}",
                                                    wheel.ref.name(), remedy_for_unsigned(wheel)));
  }
}

/// Rounding to the nearest step would turn a stop into a creep.
void check_zero_speed(const Entry& top, const SignalRef& ref) {
  protocols::CanFrame frame;
  ref.signal->encode(frame, 0);
  const double nearest = ref.signal->decode(frame);
  if (std::abs(nearest) <= 1e-3 * std::abs(ref.signal->factor)) return;
  top.refuse("command.speed", fmt::format("{} cannot hold exactly 0, only {:g}, so no stop can be "
                                          "sent; check its factor and offset in the DBC file",
                                          ref.name(), nearest));
}

/// Puts an item of command.reverse in the place of the item of command.drive for the same signal.
void replace_for_reverse(const Entry& entry, const Setting& item, Profile& profile) {
  if (profile.reverse_gear.empty()) profile.reverse_gear = profile.drive;
  const auto replaced =
      std::ranges::find(profile.reverse_gear, item.ref.signal,
                        [](const Setting& setting) { return setting.ref.signal; });
  if (replaced == profile.reverse_gear.end()) {
    entry.refuse("signal", fmt::format("nothing sets {} for driving forward; add it to "
                                       "command.drive too",
                                       item.ref.name()));
  }
  if (item.ref.same(item.value, replaced->value)) {
    entry.refuse("value", "this is also the value for driving forward; give the one for reverse");
  }
  if (item.echo.signal != replaced->echo.signal) {
    entry.refuse(item.echo ? "echo" : "signal",
                 fmt::format("{} must have the same echo here as in command.drive, which has {}",
                             item.ref.name(), replaced->echo ? replaced->echo.name() : "none"));
  }
  *replaced = item;
}

bool share_bits(const SignalRef& a, const SignalRef& b) {
  if (a.message != b.message) return false;
  protocols::CanFrame frame;
  a.signal->set_raw(frame, ~std::uint64_t{0});
  return b.signal->raw(frame) != 0;
}

/// Of two signals that we write into the same bits, the later would garble the earlier.
void check_overlaps(const Entry& top, const Profile& profile) {
  struct Written {
    std::string_view key;
    SignalRef ref;
    bool is_setting = false;  ///< several of those may give one signal its values
  };
  std::vector<Written> all;
  const auto add = [&](const Written& next) {
    for (const Written& earlier : all) {
      if (earlier.is_setting && next.is_setting && earlier.ref.signal == next.ref.signal) continue;
      if (!share_bits(earlier.ref, next.ref)) continue;
      top.refuse(next.key, fmt::format("{} overlaps {} of {}, and would garble it; correct the "
                                       "signals' names here, or their bits in the DBC file",
                                       next.ref.name(), earlier.ref.name(), earlier.key));
    }
    all.push_back(next);
  };
  const auto add_settings = [&](std::string_view key, const std::vector<Setting>& settings) {
    for (const Setting& setting : settings) add({key, setting.ref, true});
  };
  const auto add_channel = [&](std::string_view key, const Channel& channel) {
    add({key, channel.ref});
    if (channel.sign.ref) add({key, channel.sign.ref});
  };
  add_channel("command.speed", profile.speed_command);
  add_channel("command.steering", profile.steering_command);
  add_settings("command.enable", profile.enable);
  add_settings("command.drive", profile.drive);
  add_settings("command.stop", profile.stop);
  add_settings("command.park", profile.park);
  for (const SignalRef& counter : profile.counters) add({"counters", counter});
  for (const Checksum& checksum : profile.checksums) add({"checksums", checksum.ref});
}

}  // namespace

std::string remedy_for_unsigned(const Channel& channel) {
  return fmt::format(
      "if another signal gives its sign, add 'sign: {}.SIGNAL', and otherwise correct its sign or "
      "offset in the DBC file",
      channel.ref.message->name);
}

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
  const auto setting = [&](const Document& /*item*/, const Entry& entry) {
    const Setting found = entry.setting();
    const dbc::Signal* signal = found.ref.signal;
    if (signal == profile.speed_command.ref.signal ||
        signal == profile.steering_command.ref.signal) {
      entry.refuse("signal", found.ref.name() + " already carries a command; remove this item");
    }
    return found;
  };

  profile.speed_command = top.channel("command.speed", "m/s");
  profile.steering_command = top.channel("command.steering", "rad");
  check_command(top, "command.speed", profile.speed_command, 0, profile.max_speed);
  check_zero_speed(top, profile.speed_command.ref);
  check_command(top, "command.steering", profile.steering_command, -profile.max_steering,
                profile.max_steering);
  read_list("command.enable", profile.enable, setting);
  read_list("command.drive", profile.drive, setting);
  std::vector<Setting> reverse_items;
  read_list("command.reverse", reverse_items, [&](const Document& item, const Entry& entry) {
    const Setting found = setting(item, entry);
    replace_for_reverse(entry, found, profile);
    return found;
  });
  read_list("command.stop", profile.stop, setting);
  read_list("command.park", profile.park, setting);

  profile.speed = top.channel("feedback.speed", "m/s");
  if (!profile.speed.ref) {
    top.refuse("feedback.speed", "feedback.speed is missing; without it no stop can be confirmed");
  }
  profile.steering = top.channel("feedback.steering", "rad");
  profile.battery = top.channel("feedback.battery", "V");
  profile.fault_code = top.find("feedback.fault_code", fault_code);
  read_list("feedback.wheel_speeds", profile.wheel_speeds,
            [](const Document& /*item*/, const Entry& entry) { return entry.channel("m/s"); });
  check_wheel_speeds(top, profile);
  if (const auto reverse = root->child("feedback.reverse")) {
    if (profile.speed.sign.ref) {
      top.refuse("feedback.reverse", "feedback.speed already has a 'sign'; keep one of the two");
    }
    profile.reverse = Entry(*reverse, *profile.database).test();
  }
  read_list("feedback.alarms", profile.alarms,
            [](const Document& /*item*/, const Entry& entry) { return read_alarm(entry); });
  read_list("counters", profile.counters, read_counter);
  read_list("checksums", profile.checksums, read_checksum);
  check_overlaps(top, profile);
  return profile;
}

}  // namespace vfnav::vehicles::can
