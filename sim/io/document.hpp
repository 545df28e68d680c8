// JSON input. A Node checks a value as it is read, and fails with file, line, place and cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/io/error.hpp"

namespace zonetwin::sim {

using Json = nlohmann::ordered_json;

class Document;

// A view of one value. It is valid as long as its Document is.
class Node {
 public:
  Node(const Document& document, const Json& json) : document_(&document), json_(&json) {}

  // While one lives, this thread's failures have no place. It is for a first try that must be
  // quick.
  struct Unplaced {
    Unplaced();
    ~Unplaced();
  };

  [[noreturn]] void fail(std::string_view cause) const;
  // "oven.json:12: devices[0].zones". This searches the document, so keep it off hot paths.
  std::string place() const;

  bool is_null() const;
  bool is_boolean() const;
  bool is_number() const;
  bool is_text() const;
  bool is_array() const;
  bool is_object() const;

  bool boolean() const;
  double number(double min, double max) const;
  std::int64_t integer(std::int64_t min, std::int64_t max) const;
  const std::string& text() const;
  // A file name, relative to the document's folder.
  std::filesystem::path file() const;
  std::vector<Node> items() const;
  // The items of an array, or else this one value.
  std::vector<Node> one_or_many() const;
  std::vector<std::pair<std::string_view, Node>> members() const;

  // Fails unless this is an object with none but these keys.
  void allow(const Names& keys) const;
  std::optional<Node> find(std::string_view key) const;
  Node at(std::string_view key) const;

  // The row of a table whose `name` is this text.
  template <class Table>
  const auto& choice(std::string_view what, const Table& table) const {
    const auto* row = find_named(table, text());
    if (row == nullptr) fail(unknown(what, text(), names_of(table)));
    return *row;
  }

  // Runs `action`, and gives an InputError from it this node's place.
  template <class Action>
  auto blame(Action action) const {
    try {
      return action();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }

  const Json& json() const { return *json_; }
  const Document& document() const { return *document_; }

 private:
  void expect(bool met, std::string_view kind) const;

  const Document* document_;
  const Json* json_;
};

class Document {
 public:
  // Comments are allowed; duplicate keys and deep nesting are not. `name` is for messages.
  // A document without a `folder`, such as a request's body, cannot name files.
  Document(std::string text, std::string name, std::optional<std::filesystem::path> folder = {});
  // The same file with other values, as a matrix makes them.
  Document(const Document& original, Json values);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;
  ~Document();

  static std::shared_ptr<const Document> read(const std::filesystem::path& file);

  Node root() const { return {*this, *root_}; }
  const std::string& name() const { return name_; }

 private:
  friend class Node;

  std::shared_ptr<const std::string> text_;
  std::string name_;
  std::optional<std::filesystem::path> folder_;
  std::unique_ptr<Json> root_;
};

// Fails if the object's "format" is newer than this program reads.
void check_format(const Node& object);

// One line, or indented with `indent` spaces. Invalid UTF-8 is replaced, not thrown at.
std::string to_text(const Json& json, int indent = -1);
// A text in quotes, for files that write JSON without building a tree.
std::string json_string(std::string_view text);

}  // namespace zonetwin::sim
