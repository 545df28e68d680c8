// Changes JSON value by value, since nearly every change of a byte would end at the syntax.
#pragma once

#include <map>
#include <random>

#include "tests/fuzz/target.hpp"

namespace zonetwin::fuzz {

class JsonMutator {
 public:
  using MutateBytes = std::size_t (*)(std::uint8_t* data, std::size_t size, std::size_t room);

  // It learns from the seeds which members and items occur below which key.
  JsonMutator(const Seeds& seeds, MutateBytes mutate_bytes);

  std::string mutate(std::string_view text, unsigned seed);

 private:
  // A member, or with an empty key an item, as text.
  using Part = std::pair<std::string, std::string>;

  void learn(const sim::Json& value, const std::string& key);
  void change(sim::Json& value, const std::string& key);
  void change_container(sim::Json& value, const std::string& key);
  std::string garble(std::string text);
  template <class List>
  const auto& pick(const List& list) {
    return list[random_() % std::size(list)];
  }

  Seeds seeds_;
  MutateBytes mutate_bytes_;
  std::map<std::string, std::vector<Part>> parts_;           // by the key of their container
  std::map<std::string, std::vector<std::string>> scalars_;  // by their own key
  std::mt19937 random_;
};

}  // namespace zonetwin::fuzz
