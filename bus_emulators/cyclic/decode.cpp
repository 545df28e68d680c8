#include "bus_emulators/cyclic/decode.hpp"

#include <fmt/core.h>

#include "bus_emulators/cyclic/image.hpp"

namespace zonetwin::bus::cyclic {
namespace {

constexpr unsigned every_word = 0xFF;

struct Content {
  std::string names;
  std::string values;
};

// Of the words that have a bit in `chosen` and stand for something.
Content content_of(const core::Controller& device, ByteView image, unsigned chosen) {
  std::vector<ParameterRef> shown;
  std::vector<int> values;
  for (int word = 0; word < words; ++word) {
    const ParameterRef ref = parameter_at(device, image[group_byte], image[identifier_byte], word);
    if ((chosen >> word & 1U) == 0 || ref.parameter == nullptr) continue;
    shown.push_back(ref);
    values.push_back(data_word(image, word));
  }
  if (shown.empty())
    return {
        fmt::format("nothing (group {}, identifier {})", image[group_byte], image[identifier_byte]),
        ""};
  return {name_words(shown), " = " + list_values(values)};
}

std::string request_text(const core::Controller& device, ByteView image) {
  if (image[consistency_byte] == 0) return "no request (consistency 0)";
  if (image[action_byte] == read_values)
    return "read " + content_of(device, image, every_word).names;
  if (image[action_byte] != write_values)
    return fmt::format("unknown action {}", image[action_byte]);
  const Content written = content_of(device, image, image[consistency_byte]);
  return "write " + written.names + written.values;
}

std::string reply_text(const core::Controller& device, ByteView image) {
  if ((image[consistency_byte] & valid_bit) == 0) return "no data (consistency 0)";
  const Content shown = content_of(device, image, every_word);
  switch (image[action_byte]) {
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
               ? text_of(device, bytes)
               : fmt::format("{}, not an image of {}", counted(bytes.size(), "byte"), image_size);
  };
  return {in_words(request, request_text), reply.empty() ? "" : in_words(reply, reply_text)};
}

}  // namespace zonetwin::bus::cyclic
