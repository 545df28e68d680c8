#include "bus_emulators/cyclic/decode.hpp"

#include <fmt/core.h>

#include "bus_emulators/cyclic/image.hpp"

namespace zonetwin::bus::cyclic {
namespace {

constexpr unsigned every_word = 0xFF;

struct Image {
  explicit Image(ByteView bytes)
      : action(bytes[0]),
        group(bytes[1]),
        identifier(bytes[2]),
        consistency(bytes[3]),
        data(bytes.subspan(4)) {}

  int action;
  int group;
  int identifier;
  unsigned consistency;
  ByteView data;
};

struct Content {
  std::string names;
  std::string values;
};

// Of the words that have a bit in `chosen` and stand for something.
Content content_of(const core::Controller& device, const Image& image, unsigned chosen) {
  std::vector<Meaning> meanings;
  std::vector<int> values;
  for (int word = 0; word < words; ++word) {
    const Cell cell = find_cell(device, image.group, image.identifier, word);
    if ((chosen >> word & 1U) == 0 || cell.parameter == nullptr) continue;
    meanings.push_back({cell.parameter, cell.zone});
    values.push_back(as_signed(swapped(word_at(image.data, 2 * word))));
  }
  if (meanings.empty())
    return {fmt::format("nothing (group {}, identifier {})", image.group, image.identifier), ""};
  return {name_words(meanings), " = " + list_values(values)};
}

std::string request_text(const core::Controller& device, const Image& image) {
  if (image.consistency == 0) return "no request (consistency 0)";
  if (image.action == read_values) return "read " + content_of(device, image, every_word).names;
  if (image.action != write_values) return fmt::format("unknown action {}", image.action);
  const Content written = content_of(device, image, image.consistency);
  return "write " + written.names + written.values;
}

std::string reply_text(const core::Controller& device, const Image& image) {
  if ((image.consistency & 1U) == 0) return "no data (consistency 0)";
  const Content shown = content_of(device, image, every_word);
  switch (image.action) {
    case accepted: return "accepted: " + shown.names + shown.values;
    case refused: return "refused: " + shown.names + shown.values;
    case invalid: return "invalid request: " + shown.names;
    default: return "a damaged reply";
  }
}

}  // namespace

Decoded decode(const core::Controller& device, ByteView request, ByteView reply) {
  const auto in_words = [&](ByteView bytes, auto text_of) {
    return bytes.size() == image_size
               ? text_of(device, Image(bytes))
               : fmt::format("{}, not an image of {}", counted(bytes.size(), "byte"), image_size);
  };
  return {in_words(request, request_text), reply.empty() ? "" : in_words(reply, reply_text)};
}

}  // namespace zonetwin::bus::cyclic
