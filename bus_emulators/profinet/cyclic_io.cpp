#include "bus_emulators/profinet/cyclic_io.hpp"

#include <fmt/core.h>

namespace zonetwin::bus::profinet {
namespace {

enum DataStatus { primary_bit = 0x01, valid_bit = 0x04, run_bit = 0x10, no_problem_bit = 0x20 };

constexpr std::uint8_t good_state = 0x80;

// Calls `visit` with the offset and size of each part of the image, in its order.
template <class Visit>
void for_image_parts(const ConnectRequest& request, const ModuleCheck& modules, const IoCr& cr,
                     int DataSize::*way, Visit visit) {
  for (int i = 0; i < std::ssize(request.expected); ++i) {
    const int size = request.expected[i].size.*way;
    if (size > 0 && modules.is_proper[i])
      visit(std::ranges::find(cr.data, i, &FrameItem::submodule)->offset, size);
  }
}

double in_ms(Time time) { return std::chrono::duration<double, std::milli>(time).count(); }

}  // namespace

Provider::Provider(const ConnectRequest& request, const Mac& own, Time now)
    : cr_(request.input), due_(now), sent_(now) {
  Writer payload;
  payload.u16(cr_.frame_id).zeros(cr_.data_length + 2);
  payload.u8(primary_bit | valid_bit | run_bit | no_problem_bit).u8(0);
  frame_ = ethernet_frame(request.mac, own, realtime_type, payload.result(), cr_.tag);
  data_start_ = frame_.size() - cr_.data_length - 4;
  for (const FrameItem& item : cr_.data)
    state_offsets_.push_back(item.offset + request.expected[item.submodule].size.input);
}

void Provider::validate(const ModuleCheck& modules) {
  for (std::size_t i = 0; i < cr_.data.size(); ++i) {
    if (modules.is_proper[cr_.data[i].submodule])
      frame_[data_start_ + state_offsets_[i]] = good_state;
  }
  for (const FrameItem& item : cr_.consumer_states) {
    if (modules.is_proper[item.submodule]) frame_[data_start_ + item.offset] = good_state;
  }
}

void Provider::set_image(const ConnectRequest& request, const ModuleCheck& modules,
                         ByteView image) {
  Reader parts(image);
  for_image_parts(request, modules, cr_, &DataSize::input, [&](int offset, int size) {
    std::ranges::copy(parts.take(size), &frame_[data_start_ + offset]);
  });
}

void Provider::check_gap(Time now, Outbox& out) {
  const Time gap = now - sent_;
  if (has_complained_ || gap <= std::max(cr_.watchdog(), 2 * cr_.period())) return;
  has_complained_ = true;
  out.complaints.push_back(
      {FindingKind::short_watchdog,
       fmt::format(
           "this machine left a gap of {:.1f} ms between two frames, but the PLC's watchdog "
           "time is {} ms; raise the update time or the accepted cycles without data",
           in_ms(gap), in_ms(cr_.watchdog()))});
}

void Provider::poll(Time now, Outbox& out) {
  if (now < due_) return;
  check_gap(now, out);
  // Periods that were missed are not made up for.
  const std::int64_t periods = (now - due_) / cr_.period() + 1;
  due_ += periods * cr_.period();
  sent_ = now;
  constexpr std::int64_t longest_step = 61440;
  counter_ += std::min(periods, longest_step / cr_.clocks) * cr_.clocks;
  frame_[frame_.size() - 4] = counter_ >> 8U;
  frame_[frame_.size() - 3] = counter_ & 0xFFU;
  out.frames.push_back(frame_);
}

std::optional<ByteView> Consumer::receive(const ConnectRequest& request, const EthernetFrame& frame,
                                          Time now) {
  constexpr int longest_step = 61440;
  Reader reader(frame.payload);
  if (frame.from != request.mac || reader.u16() != request.output.frame_id) return std::nullopt;
  const ByteView data = reader.take(request.output.data_length);
  const int counter = reader.u16();
  const int status = reader.u8();
  const int step = counter_ ? (counter - *counter_) & 0xFFFF : 1;
  if (reader.u8() != 0 || !reader.ok() || (status & valid_bit) == 0 || step == 0 ||
      step > longest_step)
    return std::nullopt;
  counter_ = counter;
  plc_runs_ = (status & run_bit) != 0 && (status & primary_bit) != 0;
  expiry_ = now + request.output.watchdog();
  return data;
}

Bytes Consumer::image_in(const ConnectRequest& request, const ModuleCheck& modules,
                         ByteView data) const {
  Bytes image;
  bool is_good = plc_runs_;
  for_image_parts(request, modules, request.output, &DataSize::output, [&](int offset, int size) {
    append(image, data.subspan(offset, size));
    is_good = is_good && (data[offset + size] & good_state) != 0;
  });
  return is_good ? image : Bytes(image.size());
}

}  // namespace zonetwin::bus::profinet
