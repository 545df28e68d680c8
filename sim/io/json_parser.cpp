#include "sim/io/json_parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <istream>
#include <limits>
#include <nlohmann/json.hpp>
#include <streambuf>

#include "sim/io/limits.hpp"

namespace zonetwin::sim {
namespace {

// The library reports no positions for valid input, so we watch how far it has read.
class Cursor : public std::streambuf {
 public:
  explicit Cursor(std::string_view text) {
    char* begin = const_cast<char*>(text.data());
    setg(begin, begin, begin + text.size());
  }

  // The last letter read may be a look-ahead onto the next line, so it is left out.
  std::size_t line() const { return 1 + std::count(eback(), std::max(eback(), gptr() - 1), '\n'); }
};

// The library's words name the symptom; these are the usual causes.
std::string_view advice_for(std::string_view cause) {
  if (cause.starts_with("unexpected '}'; expected string") ||
      cause.starts_with("unexpected ']'; expected '['"))
    return " (remove the comma before it)";
  // In Shift JIS and Big5, the second byte of a letter may be that of a backslash.
  if (cause.find("after backslash") != std::string_view::npos ||
      cause.find("must be followed by 4 hex digits") != std::string_view::npos)
    return R"( (write / or \\ in a file name; if there is no backslash, save the file as UTF-8))";
  if (cause.starts_with("invalid literal") && cause.find("\xE2'") != std::string_view::npos)
    return R"( (use straight quotes " and a plain minus -))";
  return "";
}

// Builds the tree within our limits, and stops after `values_wanted` values.
class Builder : public nlohmann::json_sax<Json> {
 public:
  explicit Builder(std::size_t values_wanted) : values_left_(values_wanted) {}

  bool null() override { return add(nullptr); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(number_integer_t value) override { return add(value); }
  bool number_unsigned(number_unsigned_t value) override { return add(value); }
  bool number_float(number_float_t value, const string_t& /*text*/) override { return add(value); }
  bool string(string_t& value) override { return add(std::move(value)); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) override { return open(Json::array()); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    Json& object = *open_.back();
    if (object.size() >= limits::object_keys) {
      return refuse(
          fmt::format("an object has more than the limit of {} keys", limits::object_keys));
    }
    if (object.contains(name)) return refuse(fmt::format("duplicate key {}", in_quotes(name)));
    next_ = &object[name];
    return true;
  }

  bool parse_error(std::size_t /*at*/, const std::string& /*token*/,
                   const nlohmann::detail::exception& error) override {
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
    return refuse(fmt::format("not valid JSON: {:.200}{}", cause, advice_for(cause)));
  }

  Json root;
  std::string problem;

 private:
  bool add(Json value) {
    if (!open_.empty() && open_.back()->is_array()) next_ = &open_.back()->emplace_back();
    *next_ = std::move(value);
    return --values_left_ > 0;
  }

  bool open(Json container) {
    if (open_.size() >= limits::nesting) {
      return refuse(fmt::format("nested deeper than the limit of {} levels", limits::nesting));
    }
    const bool more = add(std::move(container));
    open_.push_back(next_);
    return more;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  bool refuse(std::string cause) {
    problem = std::move(cause);
    return false;
  }

  std::vector<Json*> open_;
  Json* next_ = &root;
  std::size_t values_left_;
};

bool build(Cursor& cursor, Builder& builder) {
  std::istream stream(&cursor);
  return Json::sax_parse(stream, &builder, Json::input_format_t::json, /*strict=*/true,
                         /*ignore_comments=*/true);
}

}  // namespace

Json parse_json(std::string_view text, std::string_view name) {
  if (text.find_first_not_of(" \t\r\n") == std::string_view::npos)
    throw InputError(fmt::format("{}:1: not valid JSON: it is empty", name));
  Cursor cursor(text);
  Builder builder(std::numeric_limits<std::size_t>::max());
  if (!build(cursor, builder)) {
    throw InputError(fmt::format("{}:{}: {}", name, cursor.line(), builder.problem));
  }
  return std::move(builder.root);
}

std::size_t line_of_value(std::string_view text, std::size_t ordinal) {
  Cursor cursor(text);
  Builder builder(ordinal + 1);
  build(cursor, builder);
  return cursor.line();
}

}  // namespace zonetwin::sim
