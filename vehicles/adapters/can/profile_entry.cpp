#include "adapters/can/profile_entry.hpp"

#include <fmt/format.h>

#include "adapters/can/units.hpp"

namespace vfnav::vehicles::can {
namespace {

/// Decimal, or hexadecimal after 0x, as manuals write masks.
std::optional<double> number_in(std::string_view text) {
  if (text.starts_with("0x") || text.starts_with("0X")) return protocols::hex_field(text.substr(2));
  return protocols::number_field(text);
}

template <class Named>
std::string some_names(const std::vector<Named>& all) {
  constexpr std::size_t most = 20;
  std::string text;
  for (std::size_t index = 0; index < std::min(all.size(), most); ++index) {
    text += (index > 0 ? ", " : "") + all[index].name;
  }
  return all.empty() ? "none" : text + (all.size() > most ? " and more" : "");
}

}  // namespace

SignalRef Entry::find(std::string_view key, std::string_view name) const {
  if (name.empty()) return {};
  const std::size_t dot = name.find('.');
  const protocols::dbc::Message* message = database_->find(name.substr(0, dot));
  if (message == nullptr || dot == std::string_view::npos) {
    refuse(key, fmt::format("'{}' is not a Message.Signal of the DBC file, whose messages are: {}",
                            name, some_names(database_->messages)));
  }
  const protocols::dbc::Signal* signal = message->find(name.substr(dot + 1));
  if (signal == nullptr) {
    refuse(key, fmt::format("there is no signal '{}'; {} has {}", name, message->name,
                            some_names(message->signals)));
  }
  if (message->length > 8) refuse(key, message->name + " is over 8 bytes; CAN FD is not supported");
  if (message->nested_multiplexing) {
    refuse(key, message->name + " has more than one multiplexer, which is not supported");
  }
  if (!signal->fits(message->length) || signal->factor == 0) {
    refuse(key, fmt::format("{} lies outside its message or has a factor of 0; correct the DBC "
                            "file",
                            name));
  }
  return {message, signal};
}

SignalRef Entry::find_plain(std::string_view key, std::string_view name) const {
  const SignalRef ref = find(key, name);
  if (!ref) refuse(key, "name a signal here, as Message.Signal");
  if (!ref.signal->only_when.empty())
    refuse(key, "a multiplexed signal can be read, but not used here");
  return ref;
}

double Entry::value(std::string_view key, const SignalRef& ref, const std::string& text) const {
  const protocols::dbc::Signal& signal = *ref.signal;
  const auto named = std::ranges::find(signal.names, text, &protocols::dbc::NamedValue::name);
  const std::optional<double> number =
      named != signal.names.end() ? named->raw * signal.factor + signal.offset : number_in(text);
  if (!number) {
    refuse(key, fmt::format("'{}' is neither a number nor a named value of {}, which has {}", text,
                            ref.name(), some_names(signal.names)));
  }
  if (!signal.can_carry(*number)) {
    refuse(key, fmt::format("{} cannot hold {}; choose a value in its range", ref.name(), text));
  }
  return *number;
}

void Entry::refuse(std::string_view key, const std::string& message) const {
  map_->refuse(key, message);
  throw Refusal(key, message);
}

Parameter signal_key(std::string* name) {
  return {.name = "signal",
          .value = name,
          .required = true,
          .help = "The DBC signal, written as Message.Signal"};
}

Channel Entry::channel(std::string_view key, std::string_view si) const {
  const std::unique_ptr<Document> map = map_->child(key);
  return map ? Entry(*map, *database_).channel(si) : Channel{};
}

Channel Entry::channel(std::string_view si) const {
  std::string name;
  std::string unit;
  double scale = 1;
  std::string sign;
  std::string positive_text;
  std::string negative_text;
  map_->read({signal_key(&name),
              {.name = "unit", .value = &unit},
              {.name = "scale", .value = &scale},
              {.name = "sign", .value = &sign},
              {.name = "positive", .value = &positive_text},
              {.name = "negative", .value = &negative_text}},
             {});
  const SignalRef ref = find("signal", name);
  if (!ref) refuse("signal", "name a signal here, as Message.Signal");
  if (scale == 0) refuse("scale", "a scale of 0 loses the signal; use 1, or -1 to reverse it");
  if (unit.empty()) unit = ref.signal->unit;
  const std::optional<double> size = size_of_unit(unit, si);
  if (!size) {
    refuse("unit", fmt::format("the unit '{}' of {} is not known here; set 'unit' to one of {}",
                               unit, name, fmt::join(unit_symbols(si), ", ")));
  }
  return {ref, *size * scale, sign_of(ref, sign, positive_text, negative_text)};
}

Sign Entry::sign_of(const SignalRef& magnitude, const std::string& name,
                    const std::string& positive, const std::string& negative) const {
  if (name.empty()) {
    if (positive.empty() && negative.empty()) return {};
    refuse(positive.empty() ? "negative" : "positive",
           "this is a value of the sign's signal; name that signal with 'sign'");
  }
  if (Channel{magnitude}.has_sign()) {
    refuse("sign", magnitude.name() + " has a sign of its own; remove 'sign'");
  }
  Sign sign{find_plain("sign", name)};
  if (sign.ref.message != magnitude.message || sign.ref.signal == magnitude.signal) {
    refuse("sign",
           fmt::format("the sign must be another signal of {}, so that both arrive together",
                       magnitude.message->name));
  }
  // Where only one of the two is given, the other is 0, or else 1.
  if (!negative.empty()) sign.negative = value("negative", sign.ref, negative);
  if (!positive.empty()) sign.positive = value("positive", sign.ref, positive);
  if (positive.empty()) sign.positive = sign.negative == 0 ? 1 : 0;
  if (negative.empty()) sign.negative = sign.positive == 0 ? 1 : 0;
  if (sign.ref.same(sign.positive, sign.negative) || !sign.ref.signal->can_carry(sign.positive) ||
      !sign.ref.signal->can_carry(sign.negative)) {
    refuse("sign", fmt::format("give 'positive' and 'negative' two different values of {}", name));
  }
  return sign;
}

Setting Entry::setting() const {
  std::string name;
  std::string text;
  std::string echo;
  std::string echo_text;
  map_->read({signal_key(&name),
              {.name = "value", .value = &text, .required = true, .help = "The value to send"},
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
  const Test test{ref, static_cast<Test::Kind>(kind), value(kinds[kind], ref, texts[kind])};
  if (!test.can_hold()) {
    refuse(kinds[kind], fmt::format("'{}: {}' is never true of {}; choose a test that it can meet",
                                    kinds[kind], texts[kind], ref.name()));
  }
  return test;
}

}  // namespace vfnav::vehicles::can
