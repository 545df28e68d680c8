#include "sim/scenario/matrix.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "sim/io/limits.hpp"

namespace zonetwin::sim {
namespace {

using Bindings = std::vector<std::pair<std::string_view, const Json*>>;

// Values may be large and used often, so what they add up to is bounded.
constexpr std::size_t most_bytes_filled = std::size_t{16} << 20U;

Bindings bindings_of(const Node& matrix, std::size_t cell) {
  const auto axes = matrix.members();
  Bindings bindings(axes.size());
  for (std::size_t i = axes.size(); i-- > 0;) {
    const Json& values = axes[i].second.json();
    bindings[i] = {axes[i].first, &values[cell % values.size()]};
    cell /= values.size();
  }
  return bindings;
}

std::string spelt(const Json& value) {
  return value.is_string() ? value.get<std::string>() : to_text(value);
}

bool takes_paths(std::string_view key) {
  return key == "expect" || key == "until" || key == "hold" || key == "measure";
}

class MatrixFiller {
 public:
  explicit MatrixFiller(Bindings bindings) : bindings_(std::move(bindings)) {}

  // `has_paths`: two of its keys may come to the same path, and then both count.
  Json fill(const Node& node, bool has_paths = false) {
    if (node.is_text()) {
      const std::string_view text = node.text();
      const bool whole = text.starts_with("${") && text.find('}') == text.size() - 1;
      return whole ? look_up(text.substr(2, text.size() - 3), node) : Json(fill_text(text, node));
    }
    if (!node.is_array() && !node.is_object()) return node.json();
    Json filled = node.is_array() ? Json::array() : Json::object();
    if (node.is_array()) {
      for (const Node& item : node.items()) filled.push_back(fill(item));
    } else {
      for (const auto& [key, value] : node.members()) {
        const std::string name = fill_text(key, value);
        in_conditions_ += takes_paths(name) ? 1 : 0;
        Json member = fill(value, takes_paths(name));
        in_conditions_ -= takes_paths(name) ? 1 : 0;
        if (has_paths) {
          filled.get_ref<Json::object_t&>().emplace_back(name, std::move(member));
        } else if (filled.contains(name) && (takes_paths(name) || in_conditions_ > 0)) {
          value.fail(
              fmt::format("the matrix gives the key {} twice here, and one condition would be lost",
                          in_quotes(name)));
        } else {
          filled[name] = std::move(member);
        }
      }
    }
    return filled;
  }

 private:
  const Json& look_up(std::string_view name, const Node& place) {
    Names names;
    for (const auto& [known, value] : bindings_) {
      names.push_back(known);
      if (known != name) continue;
      bytes_ += to_text(*value).size();
      if (bytes_ > most_bytes_filled)
        place.fail("the matrix's values add up to more than the limit of 16 MiB");
      return *value;
    }
    place.fail(unknown("matrix name", name, names));
  }

  std::string fill_text(std::string_view text, const Node& place) {
    std::string filled;
    for (std::size_t open = text.find("${"); open != std::string_view::npos;
         open = text.find("${")) {
      const std::size_t close = text.find('}', open);
      if (close == std::string_view::npos) break;
      filled.append(text.substr(0, open))
          .append(spelt(look_up(text.substr(open + 2, close - open - 2), place)));
      text.remove_prefix(close + 1);
    }
    return filled.append(text);
  }

  Bindings bindings_;
  std::size_t bytes_ = 0;
  int in_conditions_ = 0;
};

}  // namespace

std::size_t count_cells(const Node& root) {
  const auto matrix = root.find("matrix");
  if (!matrix) return 1;
  std::size_t cells = 1;
  for (const auto& [name, values] : matrix->members()) {
    cells *= values.items().size();
    if (cells == 0) values.fail("a matrix's list cannot be empty");
    if (cells > limits::matrix_runs)
      matrix->fail(
          fmt::format("the matrix has more than the limit of {} runs", limits::matrix_runs));
  }
  return cells;
}

std::string cell_label(const Node& root, std::size_t cell) {
  const auto matrix = root.find("matrix");
  std::string label;
  for (const auto& [name, value] : matrix ? bindings_of(*matrix, cell) : Bindings()) {
    label += fmt::format("{}{}={:.60}", label.empty() ? " [" : ", ", name, spelt(*value));
  }
  return label.empty() ? label : label + "]";
}

std::shared_ptr<const Document> fill_cell(const std::shared_ptr<const Document>& document,
                                          std::size_t cell) {
  const auto matrix = document->root().find("matrix");
  if (!matrix) return document;
  return std::make_shared<const Document>(
      *document, MatrixFiller(bindings_of(*matrix, cell)).fill(document->root()));
}

}  // namespace zonetwin::sim
