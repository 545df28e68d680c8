#include "bus_emulators/profinet/catalogue.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace zonetwin::bus::profinet {
namespace {

using Sizes = std::set<DataSize>;

// An image has no more parts than bytes, so further places add nothing.
std::size_t places_that_count(DataSize limit) { return limit.input + limit.output; }

Sizes sums(const Sizes& first, const Sizes& second, DataSize limit) {
  Sizes all;
  for (const DataSize a : first) {
    for (const DataSize b : second) {
      if ((a + b).input <= limit.input && (a + b).output <= limit.output) all.insert(a + b);
    }
  }
  return all;
}

// Each place holds one of its choices, or stays empty.
Sizes fill_places(Sizes reached, const std::map<int, Sizes>& choices, DataSize limit) {
  for (const auto& [place, sizes] : choices) reached.merge(sums(reached, sizes, limit));
  return reached;
}

Sizes sizes_of(const ModuleType& module, DataSize limit) {
  Sizes built_in{DataSize()};
  std::map<int, Sizes> choices;
  for (const SubmoduleType& submodule : module.submodules) {
    for (const int subslot : submodule.subslots.some(places_that_count(limit) + 1)) {
      if (submodule.is_built_in) {
        built_in = sums(built_in, {submodule.size}, limit);
      } else {
        choices[subslot].insert(submodule.size);
      }
    }
  }
  return fill_places(built_in, choices, limit);
}

Places only(int place) { return {{{place, place}}}; }

}  // namespace

bool Places::has(int place) const {
  return std::ranges::any_of(
      ranges, [&](const auto& range) { return place >= range.first && place <= range.second; });
}

std::vector<int> Places::some(std::size_t most) const {
  std::vector<int> places;
  for (const auto& [first, last] : ranges) {
    for (int place = first; place <= last && places.size() < most; ++place) places.push_back(place);
  }
  return places;
}

bool AccessPoint::can_have(DataSize size) const {
  std::map<int, Sizes> choices;
  for (std::size_t i = 1; i < modules.size(); ++i) {
    const Sizes sizes = sizes_of(modules[i], size);
    for (const int slot : modules[i].slots.some(places_that_count(size)))
      choices[slot].insert(sizes.begin(), sizes.end());
  }
  return fill_places(sizes_of(modules.front(), size), choices, size).contains(size);
}

std::vector<Submodule> AccessPoint::usual_layout() const {
  constexpr std::size_t most = 64;
  std::map<std::pair<int, int>, Submodule> placed;
  for (const ModuleType& module : modules) {
    for (const int slot : module.usual_slots.some(most)) {
      for (const SubmoduleType& type : module.submodules) {
        for (const int subslot : type.subslots.some(type.is_built_in ? most : 0)) {
          if (placed.size() < 4 * most)
            placed.insert(
                {{slot, subslot}, {type.api, slot, subslot, module.ident, type.ident, type.size}});
        }
      }
    }
  }
  std::vector<Submodule> layout;
  layout.reserve(placed.size());
  for (const auto& [place, submodule] : placed) layout.push_back(submodule);
  return layout;
}

Catalogue own_catalogue(const std::string& product, int device_id, int image_size) {
  const ModuleType access_point{
      .ident = 0x100,
      .name = product,
      .slots = only(0),
      .usual_slots = only(0),
      .submodules = {{.ident = 0x101, .subslots = only(1)},
                     {.ident = 0x102, .subslots = only(interface_subslot)},
                     {.ident = 0x103, .subslots = only(first_port_subslot)}}};
  const ModuleType image{
      .ident = 0x200,
      .name = "Process image",
      .slots = only(1),
      .usual_slots = only(1),
      .submodules = {{.ident = 0x201, .size = {image_size, image_size}, .subslots = only(1)}}};
  return {.device_id = device_id,
          .product = product,
          .order_number = product,
          .image_size = image_size,
          .access_points = {{{access_point, image}}}};
}

}  // namespace zonetwin::bus::profinet
