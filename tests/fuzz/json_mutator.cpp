#include "tests/fuzz/json_mutator.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/io/json_parser.hpp"

namespace zonetwin::fuzz {
namespace {

using sim::Json;

// The limits that the readers set, and what lies beyond any.
constexpr std::array edges{
    "0",     "1",    "-1",    "2",     "16",     "32",         "100",
    "120",   "600",  "999",   "1e3",   "2000",   "9999",       "1e4",
    "32767", "-200", "-1000", "1e6",   "1e7",    "1e9",        "0.5",
    "1e-3",  "1e-6", "1e15",  "1e308", "1e-320", "2147483648", "18446744073709551615",
    "null",  "true", "false", "[]",    "{}",     "\"\"",       "\"*\""};

Json parse_mutant(std::string_view text) { return sim::parse_json(text, "mutant"); }

// Entries such as "1-8" and "3" hold the same kinds of thing.
std::string kind_of(const std::string& key, const std::string& outer) {
  return key.find_first_not_of("0123456789*,-") == std::string::npos ? outer + "/" : key;
}

using Places = std::vector<std::pair<Json*, std::string>>;

void list_places(Json& value, const std::string& key, Places& places) {
  places.emplace_back(&value, key);
  if (!value.is_structured()) return;
  for (const auto& child : value.items())
    list_places(child.value(), kind_of(child.key(), key), places);
}

template <class Value>
void add_once(std::vector<Value>& list, Value value) {
  if (std::find(list.begin(), list.end(), value) == list.end()) list.push_back(std::move(value));
}

}  // namespace

JsonMutator::JsonMutator(const Seeds& seeds, MutateBytes mutate_bytes)
    : seeds_(seeds), mutate_bytes_(mutate_bytes) {
  for (const std::string& seed : seeds) learn(parse_mutant(seed), "");
}

void JsonMutator::learn(const Json& value, const std::string& key) {
  if (!value.is_structured()) return add_once(scalars_[key], sim::to_text(value));
  for (const auto& child : value.items()) {
    add_once(parts_[key], Part(value.is_object() ? child.key() : "", sim::to_text(child.value())));
    learn(child.value(), kind_of(child.key(), key));
  }
}

std::string JsonMutator::mutate(std::string_view text, unsigned seed) {
  random_.seed(seed);
  try {
    Json root = parse_mutant(text);
    Places places;
    list_places(root, "", places);
    const auto& [value, key] = pick(places);
    change(*value, key);
    return sim::to_text(root);
  } catch (const sim::InputError&) {
    return pick(seeds_);
  }
}

void JsonMutator::change(Json& value, const std::string& key) {
  const unsigned way = random_() % 8;
  if (way > 0 && value.is_structured()) {
    change_container(value, key);
  } else if (way > 4 && scalars_.contains(key)) {
    value = parse_mutant(pick(scalars_[key]));
  } else if (way > 0 && value.is_string()) {
    value = garble(value.get<std::string>());
  } else if (way > 2 && value.is_number_integer()) {
    value = static_cast<int>(random_() % (way == 3 ? 12 : 2000));
  } else {
    value = parse_mutant(pick(edges));
  }
}

void JsonMutator::change_container(Json& value, const std::string& key) {
  const unsigned way = random_() % 4;
  const auto place = std::next(value.begin(), value.empty() ? 0 : random_() % value.size());
  if (way == 0 && !value.empty()) {
    value.erase(place);
  } else if (way == 1 && !value.empty() && value.is_object()) {
    const Json moved = *place;
    const std::string name = garble(place.key());
    value.erase(place);
    value[name] = moved;
  } else if (parts_.contains(key)) {
    const auto& [name, part] = pick(parts_[key]);
    if (value.is_array()) {
      value.insert(place, parse_mutant(part));
    } else {
      value[name] = parse_mutant(part);
    }
  }
}

std::string JsonMutator::garble(std::string text) {
  const std::size_t size = text.size();
  text.resize(size + 16);
  text.resize(mutate_bytes_(reinterpret_cast<std::uint8_t*>(text.data()), size, text.size()));
  return text;
}

}  // namespace zonetwin::fuzz
