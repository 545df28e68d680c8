#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "bus_emulators/profibus/frame.hpp"
#include "sim/io/error.hpp"
#include "sim/io/limits.hpp"
#include "sim/rail/device/gsd/gsd.hpp"

namespace zonetwin::sim {
namespace {

namespace dp = bus::profibus;

// Files from DOS may end in Ctrl-Z.
constexpr std::string_view gsd_blanks = " \t\x1A";

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(gsd_blanks), text.size()));
  return text.substr(0, text.find_last_not_of(gsd_blanks) + 1);
}

bool is_keyword(std::string_view given, std::string_view keyword) {
  const auto lower = [](char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter + 32 : letter;
  };
  return std::ranges::equal(given, keyword, {}, lower, lower);
}

class GsdReader {
 public:
  GsdReader(std::string_view text, const std::string& name) : rest_(text), name_(name) {}

  dp::Catalogue read() {
    bool has_begun = false;
    while (!rest_.empty()) {
      const std::string line = next_statement();
      const std::string_view statement = without_blanks(line);
      const std::size_t equals = statement.find('=');
      if (statement.starts_with('#')) {
        // Parts for other protocols may stand before and after.
        has_begun = is_keyword(statement, "#Profibus_DP");
        saw_heading_ = saw_heading_ || has_begun;
      } else if (has_begun && equals != std::string_view::npos) {
        take(without_blanks(statement.substr(0, equals)), statement.substr(equals + 1));
      }
    }
    const auto lacks = [&](std::string_view what) {
      return InputError(fmt::format("{}: {}", name_, what));
    };
    if (!saw_heading_) throw lacks("there is no line \"#Profibus_DP\", so this is no GSD file");
    if (catalogue_.ident < 0) throw lacks("there is no Ident_Number");
    if (catalogue_.modules.empty()) throw lacks("there is no Module");
    return catalogue_;
  }

 private:
  // Without its comment, and with the lines that a backslash joins to it.
  std::string next_statement() {
    std::string statement;
    first_line_ = lines_read_ + 1;
    bool in_text = false;
    while (!rest_.empty()) {
      const std::string_view line = rest_.substr(0, rest_.find_first_of("\r\n"));
      rest_.remove_prefix(line.size());
      rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : rest_.empty() ? 0 : 1);
      ++lines_read_;
      std::size_t end = 0;
      for (; end < line.size() && (in_text || line[end] != ';'); ++end)
        in_text = in_text != (line[end] == '"');
      const std::size_t last = line.substr(0, end).find_last_not_of(gsd_blanks);
      const bool goes_on = last != std::string_view::npos && line[last] == '\\';
      statement += line.substr(0, goes_on ? last : end);
      if (!goes_on) break;
    }
    return statement;
  }

  void take(std::string_view key, std::string_view value) {
    if (is_keyword(key, "Ident_Number")) catalogue_.ident = number(value, 0xFFFF);
    if (is_keyword(key, "Max_Module")) catalogue_.most_modules = number(value, 0xFF);
    if (is_keyword(key, "Sync_Mode_supp")) catalogue_.can_sync = number(value, 1) != 0;
    if (is_keyword(key, "Freeze_Mode_supp")) catalogue_.can_freeze = number(value, 1) != 0;
    if (is_keyword(key, "Fail_Safe")) catalogue_.is_fail_safe = number(value, 1) != 0;
    if (is_keyword(key, "Station_Type") && number(value, 0xFF) != 0)
      fail("this file describes a master, not a slave");
    if (is_keyword(key, "Module")) take_module(without_blanks(value));
  }

  void take_module(std::string_view value) {
    const std::size_t close = value.find('"', 1);
    if (!value.starts_with('"') || close == std::string_view::npos)
      fail("a module begins with its name in double quotes");
    if (catalogue_.modules.size() == limits::gsd_modules)
      fail(fmt::format("more than the limit of {} modules", limits::gsd_modules));
    dp::Module module{std::string(without_blanks(value.substr(1, close - 1)))};
    constexpr std::string_view separators = ", \t";
    for (std::size_t at = value.find_first_not_of(separators, close + 1);
         at != std::string_view::npos; at = value.find_first_not_of(separators, at)) {
      const std::string_view word = value.substr(at, value.find_first_of(separators, at) - at);
      module.identifiers.push_back(number(word, 0xFF));
      at += word.size();
    }
    if (module.identifiers.empty() || module.identifiers.size() > dp::most_data ||
        !dp::sizes_of(module.identifiers))
      fail(fmt::format("the module {} needs whole identifiers of 1 to {} bytes",
                       in_quotes(module.name), dp::most_data));
    catalogue_.modules.push_back(std::move(module));
  }

  int number(std::string_view given, int max) const {
    const std::string_view text = without_blanks(given);
    const bool is_hex = is_keyword(text.substr(0, 2), "0x");
    const std::string_view digits = text.substr(is_hex ? 2 : 0);
    const char* end = digits.data() + digits.size();
    int value = -1;
    if (std::from_chars(digits.data(), end, value, is_hex ? 16 : 10).ptr != end || value < 0 ||
        value > max)
      fail(fmt::format("{} is no number from 0 to {}", in_quotes(text), max));
    return value;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}:{}: {}", name_, first_line_, cause));
  }

  std::string_view rest_;
  const std::string& name_;
  int lines_read_ = 0;
  int first_line_ = 0;  // of the statement
  bool saw_heading_ = false;
  dp::Catalogue catalogue_{.ident = -1,
                           .most_modules = dp::most_data,
                           .can_sync = false,
                           .can_freeze = false,
                           .is_fail_safe = false};
};

}  // namespace

dp::Catalogue read_gsd(std::string_view text, const std::string& name) {
  return GsdReader(text, name).read();
}

}  // namespace zonetwin::sim
