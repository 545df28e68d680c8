#include "bus_emulators/profibus/segment.hpp"

#include <fmt/core.h>

#include "bus_emulators/stray_bytes.hpp"

namespace zonetwin::bus::profibus {
namespace {

// A driver that switches on or off may leave a byte or two on the line.
constexpr std::size_t tolerated_stray_bytes = 2;

void explain_noise(ByteView piece, Answer& out) {
  if (is_token(piece) || piece.size() <= tolerated_stray_bytes) return;
  complain_of_stray_bytes(piece, "PROFIBUS DP", out);
  if (!is_other_protocol(piece))
    out.complaints.back().message +=
        "; on a serial port, compare the master's baud rate with \"baud\"";
}

}  // namespace

Segment::Segment(const StationSpec& spec) {
  slaves.reserve(spec.catalogues.size());
  for (const auto& catalogue : spec.catalogues) slaves.emplace_back(catalogue, spec[delay_cycles]);
}

void Segment::operator()(const Devices& devices, ByteView piece, Answer& out) {
  const std::optional<Frame> frame = read_frame(piece);
  if (!frame) return explain_noise(piece, out);
  if (!frame->is_request() || frame->source == broadcast) return;
  for (std::size_t i = 0; i < slaves.size(); ++i) {
    core::Controller& device = devices.all[devices.reached[i]];
    if (frame->destination != broadcast && frame->destination != device.address()) continue;
    if (!frame->is_intact()) {
      return out.complain_of_noise(
          FindingKind::bad_checksum,
          fmt::format(
              "a frame for slave {} has the checksum {:02X}, not {:02X}; it is the sum from "
              "the destination to the last data byte",
              frame->destination, frame->checksum, frame->right_checksum));
    }
    slaves[i].receive(device, *frame, stall, out);
    if (frame->destination != broadcast) return;
  }
}

}  // namespace zonetwin::bus::profibus
