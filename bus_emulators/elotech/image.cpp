#include "bus_emulators/elotech/image.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace zonetwin::bus::elotech {
namespace {

using core::Setting;

// The image comes in every cycle, so what it holds goes to RAM alone.
unsigned take_process_image(core::Controller& device, ByteView image, Answer& out) {
  const core::Parameter& setpoint = *device.profile().find(Setting::setpoint);
  const core::Parameter& control = *device.profile().find(Setting::control_byte);
  unsigned refused = 0;
  for (int zone = 0; zone < device.zone_count(); ++zone) {
    const int raw = as_signed(word_at(image, request_record_size * zone));
    const bool known =
        device.read(zone, setpoint) == raw && is_accepted(device.check(zone, setpoint, raw));
    const bool taken =
        known || is_accepted(write(device, {zone, setpoint, raw, true, core::Keep::in_ram}, out));
    if (!taken) refused |= 1U << zone;
    device.write(zone, control, image[request_record_size * zone + control_byte],
                 core::Keep::in_ram);
  }
  return refused;
}

}  // namespace

void Exchange::answer(core::Controller& device, ByteView image, Answer& out) {
  const std::size_t size = module_.request_size(device.zone_count());
  if (image.size() != size) {
    return out.complain(
        FindingKind::bad_request,
        fmt::format("an image of {} bytes; this module takes exactly {}", image.size(), size));
  }
  if (!device.answers()) return;
  delay_.exchange([&] { return run(device, image, out); },
                  [&](const Outcome& outcome) { show(device, outcome, out.reply); });
}

void Exchange::rest(core::Controller& device, Answer& out) {
  if (!device.answers()) return;
  delay_.exchange([&] { return last_ = {}; },
                  [&](const Outcome& outcome) { show(device, outcome, out.reply); });
}

Exchange::Outcome Exchange::run(core::Controller& device, ByteView image, Answer& out) {
  if (module_.process)
    last_.refused_setpoints = device.cabinet().remote ? take_process_image(device, image, out) : 0;
  if (module_.parameter && !std::ranges::equal(image.last(channel_size), last_.request)) {
    std::ranges::copy(image.last(channel_size), last_.request.begin());
    last_.verdict = run_instruction(device, last_.request, out);
  }
  return last_;
}

void Exchange::show(const core::Controller& device, const Outcome& outcome, Bytes& reply) const {
  if (module_.process) {
    append_word(reply, static_cast<int>(outcome.refused_setpoints));
    for (int zone = 0; zone < device.zone_count(); ++zone) {
      const core::Alarms alarms = device.zone(zone).alarms();
      append_word(reply, device.read(zone, *device.profile().find(Setting::actual)));
      reply.push_back(device.read(zone, *device.profile().find(Setting::control_byte)));
      reply.push_back(((alarms & core::alarm::first) != 0 ? 1 : 0) |
                      ((alarms & core::alarm::second) != 0 ? 2 : 0));
    }
  }
  if (module_.parameter) append(reply, show_instruction(device, outcome.request, outcome.verdict));
}

}  // namespace zonetwin::bus::elotech
