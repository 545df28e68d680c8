#include "bus_emulators/cyclic/image.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "controller_core/zone/status.hpp"

namespace zonetwin::bus::cyclic {
namespace {

using core::Setting;

// Says what is wrong with a header, or nothing.
std::string find_fault(const core::Controller& device, int group, int identifier) {
  const core::Profile& profile = device.profile();
  const int groups = (device.zone_count() + words - 1) / words;
  if (group > groups)
    return fmt::format("there is no group {}; {} zones fill the groups 1 to {}", group,
                       device.zone_count(), groups);
  const bool exists = group == 0 ? identifier < static_cast<int>(profile.globals.size())
                                 : profile.find(core::Scope::zone, identifier) != nullptr;
  return exists ? ""
                : fmt::format("group {} has no identifier {}; see `zonetwin describe {}`", group,
                              identifier, profile.name);
}

bool has_writable_word(const core::Controller& device, int identifier) {
  for (int word = 0; word < words; ++word) {
    const core::Parameter* parameter = parameter_at(device, 0, identifier, word).parameter;
    if (parameter != nullptr && parameter->access != core::Access::read_only) return true;
  }
  return false;
}

Action write_words(core::Controller& device, ByteView image, Answer& out) {
  const int group = image[group_byte];
  const int identifier = image[identifier_byte];
  if (group == 0 && !has_writable_word(device, identifier)) {
    out.complain(FindingKind::read_only,
                 fmt::format("identifier {} of group 0 is read-only; use action 1", identifier));
    return refused;
  }
  Action action = accepted;
  for (int word = 0; word < words; ++word) {
    if ((image[consistency_byte] >> word & 1) == 0) continue;
    const auto [parameter, zone] = parameter_at(device, group, identifier, word);
    const int raw = data_word(image, word);
    if (parameter != nullptr) {
      if (!is_accepted(write(device, {zone, *parameter, raw}, out))) action = refused;
    } else if (group != 0) {
      out.complain(
          FindingKind::bad_address,
          fmt::format("a write to zone {}, but there are {}; clear its bit in the consistency byte",
                      zone + 1, device.zone_count()));
      action = refused;
    }
  }
  return action;
}

int read_word(core::Controller& device, const ParameterRef& ref) {
  if (ref.parameter == nullptr) return 0;
  const core::Traits& traits = device.profile().traits;
  if (ref.parameter->setting == Setting::setpoint && traits.cyclic_setpoint_shows_standby &&
      device.zone(ref.zone).mode() == core::Mode::standby) {
    return device.read(ref.zone, *device.profile().find(Setting::standby_setpoint));
  }
  const int raw = device.read(ref.zone, *ref.parameter);
  if (ref.parameter->setting != Setting::status) return raw;
  // A status whose only alarm is one that this bus does not carry is OK on this bus.
  const int status = raw & traits.cyclic_status_mask;
  const unsigned not_ok =
      core::status::alarms | (traits.failed_tuning_clears_ok ? core::status::tuning_failed : 0);
  return (status & not_ok) == 0 ? status | core::status::ok : status;
}

}  // namespace

ParameterRef parameter_at(const core::Controller& device, int group, int identifier, int word) {
  const core::Profile& profile = device.profile();
  if (group == 0) {
    if (identifier >= static_cast<int>(profile.globals.size())) return {};
    return {profile.find(core::Scope::device, profile.globals[identifier][word]), 0};
  }
  const int zone = (group - 1) * words + word;
  return {zone < device.zone_count() ? profile.find(core::Scope::zone, identifier) : nullptr, zone};
}

void Exchange::answer(core::Controller& device, ByteView image, Answer& out) {
  if (image.size() != image_size) {
    return out.complain(
        FindingKind::bad_request,
        fmt::format("an image of {} bytes; send exactly {}", image.size(), image_size));
  }
  if (!device.answers()) return;
  delay_.exchange([&] { return run(device, image, out); },
                  [&](const Outcome& outcome) { show(device, outcome); });
  out.reply.assign(reply_.begin(), reply_.end());
}

Exchange::Outcome Exchange::run(core::Controller& device, ByteView image, Answer& out) {
  const int action = image[action_byte];
  // A read's data words mean nothing, so they may change freely.
  const ByteView telling =
      image.first(action == write_values ? image_size : std::size_t{first_word});
  const bool changed = !std::equal(telling.begin(), telling.end(), request_.begin());
  const bool was_consistent = outcome_.consistent;
  std::copy(image.begin(), image.end(), request_.begin());
  if (image[consistency_byte] == 0) return outcome_ = {};
  if (was_consistent && changed) {
    out.complain(FindingKind::torn_image,
                 "a request changed while its consistency byte was set; send an image with "
                 "consistency 0 first, change the rest, and set the consistency last");
  }
  if (!changed && action == write_values) return outcome_;

  outcome_ = {true, accepted, image[group_byte], image[identifier_byte]};
  const bool known_action = action == read_values || action == write_values;
  const std::string fault =
      known_action ? find_fault(device, outcome_.group, outcome_.identifier)
                   : fmt::format("action {} is neither 1 (read) nor 2 (write)", action);
  if (!fault.empty()) {
    if (changed)
      out.complain(known_action ? FindingKind::bad_address : FindingKind::unsupported_function,
                   fault);
    outcome_.action = device.profile().traits.reports_invalid_requests ? invalid : refused;
  } else if (action == write_values) {
    outcome_.action = write_words(device, image, out);
  }
  return outcome_;
}

void Exchange::show(core::Controller& device, const Outcome& outcome) {
  const core::Traits& traits = device.profile().traits;
  if (traits.toggle_follows_device_cycle)
    toggle_ = device.now_ticks() / traits.refresh_ticks % 2 != 0;
  reply_[consistency_byte] = (outcome.consistent ? valid_bit : 0) | (toggle_ ? toggle_bit : 0);
  toggle_ = !toggle_;
  if (!outcome.consistent) return;
  reply_[action_byte] = outcome.action;
  reply_[group_byte] = outcome.group;
  reply_[identifier_byte] = outcome.identifier;
  for (int word = 0; word < words; ++word) {
    const int value =
        read_word(device, parameter_at(device, outcome.group, outcome.identifier, word));
    reply_[first_word + 2 * word] = value & 0xFF;
    reply_[first_word + 2 * word + 1] = value >> 8 & 0xFF;
  }
}

}  // namespace zonetwin::bus::cyclic
