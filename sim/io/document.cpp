#include "sim/io/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/io/json_parser.hpp"
#include "sim/io/platform/paths.hpp"
#include "sim/io/text_file.hpp"

namespace zonetwin::sim {
namespace {

constexpr int newest_format = 1;

thread_local bool failures_are_unplaced = false;

// Walks in reading order up to `target`, counting values and noting the way there.
bool locate(const Json& json, const Json* target, std::size_t& ordinal, std::string& path) {
  if (&json == target) return true;
  ++ordinal;
  if (!json.is_structured()) return false;
  std::size_t index = 0;
  for (auto child = json.begin(); child != json.end(); ++child, ++index) {
    if (locate(*child, target, ordinal, path)) {
      path.insert(0,
                  json.is_array() ? fmt::format("[{}]", index) : "." + child.key().substr(0, 80));
      return true;
    }
  }
  return false;
}

}  // namespace

Document::Document(std::string text, std::string name, std::optional<std::filesystem::path> folder)
    : name_(std::move(name)), folder_(std::move(folder)) {
  // A lone carriage return ends a line too.
  for (std::size_t at = text.find('\r'); at != std::string::npos; at = text.find('\r', at + 1)) {
    if (text[at + 1] != '\n') text[at] = '\n';
  }
  text_ = std::make_shared<const std::string>(std::move(text));
  root_ = std::make_unique<Json>(parse_json(*text_, name_));
}

Document::Document(const Document& original, Json values)
    : text_(original.text_),
      name_(original.name_),
      folder_(original.folder_),
      root_(std::make_unique<Json>(std::move(values))) {}

Document::~Document() = default;

std::shared_ptr<const Document> Document::read(const std::filesystem::path& file) {
  return std::make_shared<const Document>(read_text(file), file.string(), file.parent_path());
}

std::string Node::place() const {
  std::size_t ordinal = 0;
  std::string path;
  locate(*document_->root_, json_, ordinal, path);
  if (path.starts_with('.')) path.erase(0, 1);
  return fmt::format("{}:{}{}{}", document_->name_, line_of_value(*document_->text_, ordinal),
                     path.empty() ? "" : ": ", path);
}

Node::Unplaced::Unplaced() { failures_are_unplaced = true; }
Node::Unplaced::~Unplaced() { failures_are_unplaced = false; }

void Node::fail(std::string_view cause) const {
  if (failures_are_unplaced) throw InputError(std::string(cause));
  throw InputError(fmt::format("{}: {}", place(), cause));
}

void Node::expect(bool met, std::string_view kind) const {
  if (met) return;
  const std::string found = is_text()     ? "the text " + in_quotes(text())
                            : is_object() ? "an object"
                            : is_array()  ? "an array"
                                          : json_->dump();
  fail(fmt::format("expected {}, found {}", kind, found));
}

bool Node::is_null() const { return json_->is_null(); }
bool Node::is_boolean() const { return json_->is_boolean(); }
bool Node::is_number() const { return json_->is_number(); }
bool Node::is_text() const { return json_->is_string(); }
bool Node::is_array() const { return json_->is_array(); }
bool Node::is_object() const { return json_->is_object(); }

bool Node::boolean() const {
  expect(is_boolean(), "true or false");
  return json_->get<bool>();
}

double Node::number(double min, double max) const {
  expect(is_number(), "a number");
  const auto value = json_->get<double>();
  if (!(value >= min && value <= max)) {
    fail(fmt::format("{} is out of range; allowed: {} to {}", value, min, max));
  }
  return value;
}

std::int64_t Node::integer(std::int64_t min, std::int64_t max) const {
  expect(is_number() && std::trunc(json_->get<double>()) == json_->get<double>(), "a whole number");
  return static_cast<std::int64_t>(number(static_cast<double>(min), static_cast<double>(max)));
}

const std::string& Node::text() const {
  expect(is_text(), "a text");
  return json_->get_ref<const std::string&>();
}

std::filesystem::path Node::file() const {
  std::string name = text();
  if (!document_->folder_) fail("a file cannot be named here");
  std::replace(name.begin(), name.end(), '\\', '/');
  return platform::name_within(*document_->folder_, name);
}

std::vector<Node> Node::items() const {
  expect(is_array(), "an array");
  std::vector<Node> nodes;
  nodes.reserve(json_->size());
  for (const Json& item : *json_) nodes.emplace_back(*document_, item);
  return nodes;
}

std::vector<Node> Node::one_or_many() const { return is_array() ? items() : std::vector{*this}; }

std::vector<std::pair<std::string_view, Node>> Node::members() const {
  expect(is_object(), "an object");
  std::vector<std::pair<std::string_view, Node>> nodes;
  nodes.reserve(json_->size());
  for (const auto& [key, value] : json_->get_ref<const Json::object_t&>()) {
    nodes.emplace_back(key, Node(*document_, value));
  }
  return nodes;
}

void Node::allow(const Names& keys) const {
  for (const auto& [key, value] : members()) {
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
      value.fail(unknown("key", key, keys));
    }
  }
}

std::optional<Node> Node::find(std::string_view key) const {
  expect(is_object(), "an object");
  const auto member = json_->find(key);
  return member == json_->end() ? std::nullopt : std::optional(Node(*document_, *member));
}

Node Node::at(std::string_view key) const {
  const std::optional<Node> member = find(key);
  if (!member) fail(fmt::format("the key \"{}\" is missing", key));
  return *member;
}

void check_format(const Node& object) {
  const std::optional<Node> format = object.find("format");
  if (format && format->integer(1, 1'000'000'000) > newest_format) {
    format->fail(fmt::format("format {} is newer than this program, which reads format {}",
                             format->json().dump(), newest_format));
  }
}

std::string json_string(std::string_view text) { return to_text(Json(text)); }

std::string to_text(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace zonetwin::sim
