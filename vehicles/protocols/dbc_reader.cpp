#include <fmt/core.h>

#include <cctype>
#include <unordered_map>

#include "protocols/dbc.hpp"

namespace vfnav::protocols::dbc {
namespace {

constexpr std::size_t max_signals_in_message = 4096;

/// The tokens of one statement. Only a quoted string, or `skip_lines`, goes past a line's end.
class Cursor {
 public:
  explicit Cursor(std::string_view text) : text_(text) {}

  /// Names the statement's form in errors.
  void expect_form(std::string_view form) { form_ = form; }

  [[noreturn]] void fail(std::string_view problem) const {
    const auto line = 1 + std::ranges::count(text_.substr(0, at_), '\n');
    throw SyntaxError(static_cast<int>(line), fmt::format("{}; the form is {}", problem, form_));
  }

  /// False at the end of the text.
  bool skip_lines() {
    at_ = std::min(text_.size(), text_.find_first_not_of(" \t\r\n", at_));
    return at_ < text_.size();
  }

  char peek() {
    at_ = std::min(text_.size(), text_.find_first_not_of(" \t\r", at_));
    return at_ < text_.size() ? text_[at_] : '\n';
  }

  bool at_number() {
    return std::isdigit(static_cast<unsigned char>(peek())) != 0 || peek() == '-';
  }

  /// One of `marks`.
  char mark(std::string_view marks) {
    if (marks.find(peek()) == std::string_view::npos) {
      fail(fmt::format("expected {}'{}'", marks.size() > 1 ? "one of " : "", marks));
    }
    return text_[at_++];
  }

  /// Empty if there is none.
  std::string_view word() {
    return take(
        [](unsigned char byte) { return std::isalnum(byte) != 0 || byte == '_' || byte > 127; });
  }

  std::string_view name() {
    const std::string_view found = word();
    if (found.empty()) fail("expected a name");
    return found;
  }

  double number() {
    const auto value = number_field(take([](unsigned char byte) {
      return std::isdigit(byte) != 0 ||
             std::string_view("+-.eE").find(static_cast<char>(byte)) != std::string_view::npos;
    }));
    if (!value) fail("expected a number");
    return *value;
  }

  /// Editors write the largest double with too few digits, which overflows: that is no bound.
  double bound() {
    const std::string_view text =
        take([](unsigned char byte) { return byte > ' ' && byte != '|' && byte != ']'; });
    if (text.ends_with("308")) return text.starts_with('-') ? -HUGE_VAL : HUGE_VAL;
    const auto value = number_field(text);
    if (!value) fail("expected a number");
    return *value;
  }

  std::uint32_t whole(std::uint32_t low, std::uint32_t high) {
    const auto value =
        number_field(take([](unsigned char byte) { return std::isdigit(byte) != 0; }));
    if (!value || *value < low || *value > high) {
      fail(fmt::format("expected a whole number from {} to {}", low, high));
    }
    return static_cast<std::uint32_t>(*value);
  }

  std::string_view quoted() {
    mark("\"");
    std::size_t end = at_;
    while (end < text_.size() && text_[end] != '"') end += text_[end] == '\\' ? 2 : 1;
    if (end >= text_.size()) fail("a quotation mark is never closed");
    const std::string_view content = text_.substr(at_, end - at_);
    at_ = end + 1;
    return content;
  }

  /// To its semicolon or, since files leave that out, to the end of the line.
  void skip_statement() {
    for (char next = peek(); next != '\n'; next = peek()) {
      if (next == '"') {
        quoted();
      } else if (text_.substr(at_).starts_with("//")) {
        at_ = std::min(text_.size(), text_.find('\n', at_));
      } else if (text_[at_++] == ';') {
        return;
      }
    }
  }

 private:
  template <class Accepts>
  std::string_view take(Accepts accepts) {
    peek();
    const std::size_t start = at_;
    while (at_ < text_.size() && accepts(static_cast<unsigned char>(text_[at_]))) ++at_;
    return text_.substr(start, at_ - start);
  }

  std::string_view text_;
  std::string_view form_;
  std::size_t at_ = 0;
};

class Reader {
 public:
  explicit Reader(std::string_view text) : in_(text) {}

  Database read() {
    while (in_.skip_lines()) {
      const std::string_view keyword = in_.word();
      // A keyword alone on its line is an entry of the NS_ block.
      if (in_.peek() != '\n' && !read_statement(keyword)) {
        in_.expect_form(R"(KEYWORD ... "text";)");
        in_.skip_statement();
      }
    }
    std::erase_if(database_.messages, [](const Message& message) {
      return message.name == "VECTOR__INDEPENDENT_SIG_MSG";  // a holder for unused signals
    });
    return std::move(database_);
  }

 private:
  /// True if nothing of the statement is left.
  bool read_statement(std::string_view keyword) {
    if (keyword == "VAL_" && in_.at_number()) return read_value_names();
    if (keyword == "BO_") read_message();
    if (keyword == "SG_") read_signal();
    if (keyword == "SIG_VALTYPE_") read_value_type();
    if (keyword == "SG_MUL_VAL_") read_multiplex_ranges();
    if (keyword == "BA_") read_attribute();
    return false;
  }

  void read_message() {
    in_.expect_form("BO_ id name: bytes sender");
    const std::uint32_t written_id = in_.whole(0, UINT32_MAX);
    // Files often lack the flag in bit 31, but no standard identifier is above 0x7FF.
    Message message{.id = written_id & 0x1FFF'FFFFU, .extended = written_id > 0x7FF};
    message.name = in_.name();
    in_.mark(":");
    message.length = in_.whole(0, 1785);  // J1939's longest
    index_of_[written_id] = database_.messages.size();
    database_.messages.push_back(std::move(message));
  }

  void read_signal() {
    in_.expect_form(R"(SG_ name : start|bits@1+ (factor,offset) [min|max] "unit" receivers)");
    if (database_.messages.empty()) in_.fail("a signal must follow its message's BO_ line");
    Message& message = database_.messages.back();
    if (message.signals.size() == max_signals_in_message) {
      in_.fail(fmt::format("a message may have at most {} signals", max_signals_in_message));
    }
    Signal& signal = message.signals.emplace_back();
    signal.name = in_.name();
    read_multiplexing(message, signal);
    in_.mark(":");
    signal.start = in_.whole(0, 16'383);
    in_.mark("|");
    signal.bits = in_.whole(1, 16'383);
    in_.mark("@");
    signal.big_endian = in_.mark("01") == '0';
    if (in_.mark("+-") == '-') signal.type = Signal::Type::signed_integer;
    in_.mark("(");
    signal.factor = in_.number();
    in_.mark(",");
    signal.offset = in_.number();
    in_.mark(")");
    in_.mark("[");
    signal.minimum = in_.bound();
    in_.mark("|");
    signal.maximum = in_.bound();
    in_.mark("]");
    signal.unit = in_.quoted();
  }

  /// "M" is the switch, "m3" is present when it is 3, and "m3M" is both.
  void read_multiplexing(Message& message, Signal& signal) {
    if (in_.peek() == 'm') {
      in_.mark("m");
      signal.is_switch = !in_.at_number();  // a bare m is a misspelt M
      if (!signal.is_switch) {
        const std::uint32_t page = in_.whole(0, UINT32_MAX);
        signal.only_when = {{page, page}};
      }
    }
    if (in_.peek() == 'M') signal.is_switch = in_.mark("M") == 'M';
    if (signal.is_switch && std::ranges::count(message.signals, true, &Signal::is_switch) > 1) {
      message.nested_multiplexing = true;
    }
  }

  void read_value_type() {
    in_.expect_form("SIG_VALTYPE_ id signal : 1 or 2;");
    Signal* signal = named_signal();
    if (in_.peek() == ':') in_.mark(":");
    const unsigned bits = 32 * in_.whole(0, 2);
    if (signal == nullptr || bits == 0) return;
    if (signal->bits != bits) in_.fail(fmt::format("this kind of float needs {} bits", bits));
    signal->type = Signal::Type::floating;
  }

  void read_multiplex_ranges() {
    in_.expect_form("SG_MUL_VAL_ id signal switch low-high;");
    Signal* signal = named_signal();
    in_.name();
    std::vector<SwitchRange> ranges;
    do {
      if (!ranges.empty()) in_.mark(",");
      ranges.push_back({.low = in_.whole(0, UINT32_MAX)});
      in_.mark("-");
      ranges.back().high = in_.whole(0, UINT32_MAX);
    } while (in_.peek() == ',');
    if (signal != nullptr) signal->only_when = std::move(ranges);
  }

  bool read_value_names() {
    in_.expect_form(R"(VAL_ id signal 0 "name" 1 "name";)");
    Signal* signal = named_signal();
    while (in_.skip_lines() && in_.at_number()) {
      const double raw = in_.number();
      const std::string_view name = in_.quoted();
      if (signal != nullptr) signal->names.push_back({raw, std::string(name)});
    }
    return true;
  }

  void read_attribute() {
    in_.expect_form(R"(BA_ "GenMsgCycleTime" BO_ id milliseconds;)");
    if (in_.peek() != '"' || in_.quoted() != "GenMsgCycleTime" || in_.word() != "BO_") return;
    Message* message = numbered_message();
    const double milliseconds = in_.at_number() ? in_.number() : 0;
    if (message != nullptr && milliseconds > 0) message->period = milliseconds / 1000;
  }

  // Null for one that was never defined: files keep statements about deleted messages.
  Message* numbered_message() {
    const auto found = index_of_.find(in_.whole(0, UINT32_MAX));
    return found == index_of_.end() ? nullptr : &database_.messages[found->second];
  }

  Signal* named_signal() {
    Message* message = numbered_message();
    const std::string_view name = in_.name();
    if (message == nullptr) return nullptr;
    const auto found = std::ranges::find(message->signals, name, &Signal::name);
    return found == message->signals.end() ? nullptr : &*found;
  }

  Cursor in_;
  Database database_;
  std::unordered_map<std::uint32_t, std::size_t> index_of_;
};

}  // namespace

Database parse(std::string_view text) { return Reader(text).read(); }

}  // namespace vfnav::protocols::dbc
