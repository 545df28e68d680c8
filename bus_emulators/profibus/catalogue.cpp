#include "bus_emulators/profibus/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <map>
#include <utility>

#include "bus_emulators/profibus/frame.hpp"

namespace zonetwin::bus::profibus {
namespace {

constexpr unsigned consistent_bit = 0x80;
constexpr unsigned words_bit = 0x40;
// Of the general format, whose low four bits are the length.
constexpr unsigned output_bit = 0x20;
constexpr unsigned input_bit = 0x10;
// Of the special format: length bytes follow, and then as many of the vendor's as the low four say.
constexpr unsigned output_follows = 0x80;
constexpr unsigned input_follows = 0x40;
constexpr int longest_part = 64;

int length_in(unsigned identifier, unsigned mask) {
  return static_cast<int>((identifier & mask) + 1) * ((identifier & words_bit) != 0 ? 2 : 1);
}

}  // namespace

std::string sizes_text(Sizes sizes) {
  return fmt::format("{} bytes out and {} in", sizes.outputs, sizes.inputs);
}

std::optional<Sizes> sizes_of(ByteView configuration) {
  Sizes sizes;
  for (std::size_t at = 0; at < configuration.size();) {
    const unsigned first = configuration[at++];
    if ((first & (output_bit | input_bit)) != 0) {
      if ((first & output_bit) != 0) sizes.outputs += length_in(first, 0x0F);
      if ((first & input_bit) != 0) sizes.inputs += length_in(first, 0x0F);
      continue;
    }
    for (const auto& [bit, size] :
         {std::pair(output_follows, &sizes.outputs), std::pair(input_follows, &sizes.inputs)}) {
      if ((first & bit) == 0) continue;
      if (at == configuration.size()) return std::nullopt;
      *size += length_in(configuration[at++], 0x3F);
    }
    // 15 stands for none.
    at += (first & 0x0FU) % 15;
    if (at > configuration.size()) return std::nullopt;
  }
  return sizes;
}

Bytes identifiers_for(Sizes sizes) {
  assert(std::min(sizes.outputs, sizes.inputs) > 0 && sizes.outputs <= longest_part &&
         sizes.inputs <= 2 * longest_part);
  if (sizes.outputs == sizes.inputs && sizes.inputs <= 16)
    return {
        static_cast<std::uint8_t>(consistent_bit | output_bit | input_bit | (sizes.inputs - 1))};
  if (sizes.outputs == sizes.inputs && sizes.inputs <= 32 && sizes.inputs % 2 == 0)
    return {static_cast<std::uint8_t>(consistent_bit | words_bit | output_bit | input_bit |
                                      (sizes.inputs / 2 - 1))};
  const auto length = [](int bytes) {
    return static_cast<std::uint8_t>(consistent_bit | (bytes - 1));
  };
  if (sizes.inputs <= longest_part)
    return {output_follows | input_follows, length(sizes.outputs), length(sizes.inputs)};
  // One part would have to be declared as words, whose bytes some masters swap.
  return {output_follows | input_follows, length(sizes.outputs),
          length(sizes.inputs - longest_part), input_follows, length(longest_part)};
}

std::optional<std::vector<const Module*>> Catalogue::modules_in(ByteView configuration) const {
  // For each start of the configuration, the fewest modules that make it up.
  std::map<std::size_t, std::vector<const Module*>> starts{{0, {}}};
  for (const auto& [at, plugged] : starts) {
    if (at == configuration.size()) return plugged;
    if (std::ssize(plugged) >= most_modules) continue;
    for (const Module& module : modules) {
      if (!as_text(configuration.subspan(at)).starts_with(as_text(module.identifiers))) continue;
      std::vector<const Module*>& longer = starts[at + module.identifiers.size()];
      if (!longer.empty() && longer.size() <= plugged.size() + 1) continue;
      longer = plugged;
      longer.push_back(&module);
    }
  }
  return std::nullopt;
}

std::optional<Bytes> Catalogue::configuration_with(Sizes sizes) const {
  std::map<Sizes, ByteView> kinds;
  for (const Module& module : modules)
    kinds.emplace(sizes_of(module.identifiers).value_or(Sizes()), module.identifiers);
  std::map<Sizes, Bytes> reached{{}};
  std::vector<Sizes> latest{{}};
  for (int count = 0; count < most_modules && !latest.empty(); ++count) {
    for (const Sizes& start : std::exchange(latest, {})) {
      for (const auto& [more, identifiers] : kinds) {
        const Sizes sum{start.outputs + more.outputs, start.inputs + more.inputs};
        if (sum.outputs > sizes.outputs || sum.inputs > sizes.inputs || reached.contains(sum) ||
            reached[start].size() + identifiers.size() > most_data)
          continue;
        append(reached[sum] = reached[start], identifiers);
        if (sum == sizes) return reached[sum];
        latest.push_back(sum);
      }
    }
  }
  return std::nullopt;
}

}  // namespace zonetwin::bus::profibus
