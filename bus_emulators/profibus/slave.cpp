#include "bus_emulators/profibus/slave.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bus_emulators/profibus/start_up.hpp"

namespace zonetwin::bus::profibus {
namespace {

// A right master slips a few times after lost frames, or after the slave has started anew.
constexpr int tolerated_slips = 20;

}  // namespace

void Slave::receive(core::Controller& device, const Frame& request, Stall stall, Answer& out) {
  if (!device.answers()) return;
  if (std::exchange(power_ons_, device.power_ons()) != device.power_ons()) now_ = {};
  if (request.wants_no_reply() && request.service == global_control)
    take_command(device, request, stall, out);
  if (request.wants_no_reply() || request.destination == broadcast) return;
  if (request.function() == ask_status) {
    out.reply = reply_to(request, result_ok);
  } else {
    out.reply = serve_once(device, request, stall, out);
    if (request.source == now_.master) ++heard_;
  }
  out.wait_bits = now_.min_tsdr_bits;
}

SlaveStatus Slave::status(const core::Controller& device) const {
  if (!device.powered()) return {"off"};
  const Memory fresh;
  const Memory& memory = power_ons_ == device.power_ons() ? now_ : fresh;
  const auto has = [&](unsigned faults) { return (memory.faults & faults) != 0; };
  const std::string_view state =
      memory.exchange              ? (memory.exchange->is_cleared() ? "cleared" : "data exchange")
      : memory.master != no_master ? "waits for its configuration"
      : has(diagnosis::parameter_fault | diagnosis::not_supported) ? "parameter fault"
      : has(diagnosis::configuration_fault)                        ? "configuration fault"
                                                                   : "waits for parameters";
  return {state, memory.exchange.has_value(), memory.parameters.watchdog_ms, heard_};
}

void Slave::drop() {
  wait_for_parameters();
  forget_requests();
}

void Slave::wait_for_parameters() {
  now_.master = no_master;
  now_.parameters = {};
  now_.exchange.reset();
}

Bytes Slave::serve_once(core::Controller& device, const Frame& request, Stall stall, Answer& out) {
  const bool bit = (request.control & count_bit) != 0;
  const bool counts = (request.control & count_valid_bit) != 0;
  if (!counts && !bit) return serve(device, request, stall, out);
  LastRequest& last = now_.last_requests[request.source];
  if (!counts || last.reply.empty() || last.bit != bit) {
    last = {bit,
            request.service,
            {request.data.begin(), request.data.end()},
            serve(device, request, stall, out)};
  } else if ((last.service != request.service || !std::ranges::equal(last.data, request.data)) &&
             ++last.others == tolerated_slips) {
    out.complain(FindingKind::bad_request,
                 fmt::format("new requests to slave {} come with the old frame count bit, so they "
                             "get the old reply; toggle the bit after each reply",
                             request.destination));
  }
  return last.reply;
}

Bytes Slave::serve(core::Controller& device, const Frame& request, Stall stall, Answer& out) {
  const auto refuse = [&](const std::string& cause) {
    out.complain(FindingKind::unsupported_function,
                 fmt::format("slave {} {}", request.destination, cause));
    return reply_to(request, service_inactive);
  };
  if (!request.asks_for_data())
    return refuse(fmt::format("has no FDL function {}; use 12 or 13", request.function()));
  if (request.service != data_exchange) now_.refusals = 0;
  switch (request.service) {
    case data_exchange: return exchange_data(device, request, stall, out);
    case slave_diagnosis: return reply_to(request, data_low, diagnose(request));
    case set_parameters: take_parameters(request, out); return {short_acknowledgement};
    case check_configuration:
      take_configuration(device, request, out);
      return {short_acknowledgement};
    case get_configuration: return reply_to(request, data_low, configuration(device));
    case read_inputs:
    case read_outputs:
      if (!now_.exchange) return reply_to(request, service_inactive);
      return reply_to(request, data_low,
                      request.service == read_inputs ? now_.exchange->inputs(device)
                                                     : now_.exchange->outputs());
    case set_slave_address:
      return refuse("takes no address from the bus; set the device's \"address\"");
    case global_control: return refuse("takes Global_Control only as a frame that wants no reply");
    default: return refuse(fmt::format("has no service at SAP {}; it is DP-V0", request.service));
  }
}

Bytes Slave::exchange_data(core::Controller& device, const Frame& request, Stall stall,
                           Answer& out) {
  if (!now_.exchange || request.source != now_.master) {
    now_.refusals = std::min(now_.refusals, tolerated_slips) + 1;
    if (now_.refusals == tolerated_slips) {
      out.complain(FindingKind::bad_request,
                   fmt::format("master {} keeps sending data to slave {}, which refuses them; ask "
                               "for the diagnosis, and send Set_Prm and Chk_Cfg",
                               request.source, request.destination));
    }
    return reply_to(request, service_inactive);
  }
  DataExchange& exchange = *now_.exchange;
  const bool has_stopped =
      request.data.empty() && (catalogue_->is_fail_safe || exchange.is_cleared());
  if (!has_stopped && std::ssize(request.data) != exchange.sizes().outputs) {
    out.complain(FindingKind::bad_request,
                 fmt::format("{} of outputs came for slave {}, which was configured for {}",
                             counted(request.data.size(), "byte"), request.destination,
                             exchange.sizes().outputs));
    wait_for_parameters();
    return reply_to(request, service_inactive);
  }
  // A master that is still in STOP may send its zeros before it says so again.
  now_.was_cleared = now_.was_cleared && (is_zero(request.data) || exchange.is_cleared());
  return reply_to(
      request, now_.has_news ? data_high : data_low,
      exchange.exchange(device, now_.was_cleared ? ByteView() : request.data, stall, out));
}

void Slave::take_command(core::Controller& device, const Frame& request, Stall stall, Answer& out) {
  if (!now_.exchange || request.source != now_.master) return;
  if (request.data.size() != 2) {
    return out.complain(FindingKind::bad_request,
                        fmt::format("a Global_Control of {}; it has a command and the groups",
                                    counted(request.data.size(), "byte")));
  }
  if (request.data[1] != 0 && (request.data[1] & now_.parameters.groups) == 0) return;
  unsigned commands = request.data[0];
  if (!now_.parameters.syncs) commands &= ~command::sync;
  if (!now_.parameters.freezes) commands &= ~command::freeze;
  now_.was_cleared = (commands & command::clear) != 0;
  now_.exchange->control(device, commands, stall, out);
}

void Slave::take_parameters(const Frame& request, Answer& out) {
  if (now_.master != no_master && request.source != now_.master) return;
  const std::optional<Parameters> given = read_parameters(request.data);
  now_.was_left_unlocked = given && !given->locks && !given->unlocks;
  if (given && given->unlocks) return wait_for_parameters();
  if (!now_.was_left_unlocked) {
    const unsigned fault = check_parameters(*catalogue_, request, out);
    now_.faults = (now_.faults & diagnosis::configuration_fault) | fault;
    if (!given || fault != 0) return wait_for_parameters();
    now_.master = request.source;
    now_.parameters = *given;
    if (now_.exchange) now_.exchange->end_modes(!given->syncs, !given->freezes);
  }
  if (given && given->min_tsdr_bits != 0) now_.min_tsdr_bits = std::max(given->min_tsdr_bits, 11);
}

void Slave::take_configuration(const core::Controller& device, const Frame& request, Answer& out) {
  if (now_.master == no_master && now_.was_left_unlocked) {
    out.complain(FindingKind::bad_request,
                 fmt::format("Set_Prm did not lock slave {}, so it still waits for parameters; set "
                             "bit 7 of the first byte",
                             request.destination));
  }
  if (request.source != now_.master) return;
  const std::optional<Layout> layout = choose_layout(*catalogue_, device, request, out);
  now_.faults = layout ? 0 : diagnosis::configuration_fault;
  if (!layout) return wait_for_parameters();
  now_.configuration.assign(request.data.begin(), request.data.end());
  now_.exchange.emplace(*layout, delay_cycles_);
  now_.has_news = true;
}

Bytes Slave::diagnose(const Frame& request) {
  if (request.source == now_.master) now_.has_news = false;
  unsigned bits = diagnosis::always | now_.faults;
  if (now_.master == no_master) bits |= diagnosis::wants_parameters;
  if (now_.parameters.watches) bits |= diagnosis::watchdog_on;
  if (!now_.exchange) bits |= diagnosis::not_ready;
  if (now_.exchange && now_.exchange->is_frozen()) bits |= diagnosis::frozen;
  if (now_.exchange && now_.exchange->is_synced()) bits |= diagnosis::synced;
  Bytes data;
  for (const int word : {static_cast<int>(bits), now_.master, catalogue_->ident})
    append_word(data, word);
  return data;
}

Bytes Slave::configuration(const core::Controller& device) const {
  return now_.configuration.empty() ? usual_configuration(*catalogue_, device) : now_.configuration;
}

}  // namespace zonetwin::bus::profibus
