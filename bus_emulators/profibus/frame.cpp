#include "bus_emulators/profibus/frame.hpp"

#include <numeric>

#include "bus_emulators/stray_bytes.hpp"

namespace zonetwin::bus::profibus {
namespace {

enum Delimiter : std::uint8_t { sd1 = 0x10, sd2 = 0x68, sd3 = 0xA2, sd4 = 0xDC, end_mark = 0x16 };

constexpr unsigned extension_bit = 0x80;
constexpr std::size_t token_size = 3;
constexpr std::size_t header_size = 3;  // both addresses and the control byte
constexpr std::size_t no_frame = 0;
constexpr std::size_t unfinished = SIZE_MAX;

int sum_of(ByteView bytes) { return std::accumulate(bytes.begin(), bytes.end(), 0) & 0xFF; }

// Of the frame with a checksum that begins here.
std::size_t size_at(ByteView bytes) {
  std::size_t size = bytes.front() == sd1 ? 6 : 14;
  if (bytes.front() == sd2) {
    if (bytes.size() < 2) return unfinished;
    const std::size_t length = bytes[1];
    if (length < header_size || length > header_size + 2 + most_data ||
        (bytes.size() > 2 && bytes[2] != length) || (bytes.size() > 3 && bytes[3] != sd2))
      return no_frame;
    size = length + 6;
  } else if (bytes.front() != sd1 && bytes.front() != sd3) {
    return no_frame;
  }
  if (bytes.size() < size) return unfinished;
  return bytes[size - 1] == end_mark ? size : no_frame;
}

bool is_intact_frame(ByteView bytes) {
  const std::optional<Frame> frame = read_frame(bytes);
  return frame && frame->is_intact();
}

// As `size_at`, but only if its checksum is right.
std::size_t intact_size_at(ByteView bytes) {
  const std::size_t size = size_at(bytes);
  if (size == no_frame || size == unfinished) return size;
  return is_intact_frame(bytes.first(size)) ? size : no_frame;
}

// A token has no checksum, so a stray byte could pass for one and take the start of a request.
std::size_t token_size_at(ByteView bytes) {
  if (bytes.size() < token_size) return unfinished;
  if (!is_token(bytes.first(token_size))) return no_frame;
  for (std::size_t at = 1; at < token_size; ++at) {
    const std::size_t inner = intact_size_at(bytes.subspan(at));
    if (inner != no_frame) return inner == unfinished ? unfinished : no_frame;
  }
  return token_size;
}

std::size_t last_request_start(ByteView rest) {
  for (std::size_t at = 1; at < rest.size(); ++at) {
    const std::optional<Frame> frame = read_frame(rest.subspan(at));
    if (frame && frame->is_intact() && frame->is_request()) return at;
  }
  return 0;
}

// A busy line never pauses. There, a request right after another frame shows that the one around
// them has broken off. Only that request can still be answered in time.
std::size_t busy_restart(ByteView unfinished_frame) {
  const ByteView before = unfinished_frame.first(last_request_start(unfinished_frame));
  for (std::size_t at = 1; at < before.size(); ++at) {
    if (is_token(before.subspan(at)) || is_intact_frame(before.subspan(at))) return before.size();
  }
  return 0;
}

Cut cut_frame(ByteView buffer) {
  for (std::size_t at = 0; at < buffer.size(); ++at) {
    const ByteView rest = buffer.subspan(at);
    const std::size_t size = rest.front() == short_acknowledgement ? 1
                             : rest.front() == sd4                 ? token_size_at(rest)
                                                                   : size_at(rest);
    if (size == no_frame) continue;
    if (at > 0 && is_other_protocol(buffer)) break;
    return size == unfinished ? Cut{at + busy_restart(rest), 0} : Cut{at, size};
  }
  return {buffer.size(), 0};
}

}  // namespace

std::optional<Frame> read_frame(ByteView bytes) {
  if (bytes.empty() || size_at(bytes) != bytes.size()) return std::nullopt;
  const ByteView body = bytes.first(bytes.size() - 2).subspan(bytes.front() == sd2 ? 4 : 1);
  Frame frame{.destination = body[0] & broadcast,
              .source = body[1] & broadcast,
              .control = body[2],
              .data = body.subspan(header_size),
              .checksum = bytes[bytes.size() - 2],
              .right_checksum = sum_of(body)};
  for (const auto& [address, service] :
       {std::pair(body[0], &frame.service), std::pair(body[1], &frame.source_service)}) {
    if ((address & extension_bit) == 0 || frame.data.empty()) continue;
    *service = frame.data.front();
    frame.data = frame.data.subspan(1);
  }
  return frame;
}

bool is_token(ByteView bytes) {
  return bytes.size() == token_size && bytes[0] == sd4 && bytes[1] < broadcast &&
         bytes[2] < broadcast;
}

bool is_short_acknowledgement(ByteView bytes) {
  return bytes.size() == 1 && bytes[0] == short_acknowledgement;
}

Bytes reply_to(const Frame& request, Result result) {
  Bytes reply{sd1};
  for (const int byte : {request.source, request.destination, int{result}}) reply.push_back(byte);
  reply.push_back(sum_of(ByteView(reply).subspan(1)));
  reply.push_back(end_mark);
  return reply;
}

Bytes reply_to(const Frame& request, Result result, ByteView data) {
  const auto marked = [](int address, int service) {
    return static_cast<std::uint8_t>(service == data_exchange ? address : address | extension_bit);
  };
  Bytes body{marked(request.source, request.source_service),
             marked(request.destination, request.service), static_cast<std::uint8_t>(result)};
  for (const int service : {request.source_service, request.service}) {
    if (service != data_exchange) body.push_back(service);
  }
  append(body, data);
  const auto length = static_cast<std::uint8_t>(body.size());
  Bytes reply{sd2, length, length, sd2};
  append(reply, body);
  reply.push_back(sum_of(body));
  reply.push_back(end_mark);
  return reply;
}

Framing framing() {
  return {.cut = cut_frame, .patience_ms = 300, .resumes_at = last_request_start};
}

}  // namespace zonetwin::bus::profibus
