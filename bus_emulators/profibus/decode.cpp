#include "bus_emulators/profibus/decode.hpp"

#include <fmt/format.h>

#include "bus_emulators/profibus/frame.hpp"
#include "bus_emulators/profibus/process_image.hpp"
#include "bus_emulators/profibus/services.hpp"

namespace zonetwin::bus::profibus {
namespace {

using Flags = std::initializer_list<std::pair<bool, std::string_view>>;

std::string flags_text(Flags flags, std::string_view none) {
  std::vector<std::string_view> set;
  for (const auto& [is_set, name] : flags) {
    if (is_set) set.push_back(name);
  }
  return set.empty() ? std::string(none) : fmt::format("{}", fmt::join(set, ", "));
}

std::string parameters_text(ByteView data) {
  const std::optional<Parameters> given = read_parameters(data);
  if (!given) return "too short";
  return fmt::format(
      "ident 0x{:04X}, {}, {}", given->ident,
      given->watches ? fmt::format("watchdog {} ms", given->watchdog_ms) : "no watchdog",
      flags_text({{given->locks, "lock"},
                  {given->unlocks, "unlock"},
                  {given->syncs, "sync"},
                  {given->freezes, "freeze"}},
                 "no lock"));
}

std::string configuration_text(ByteView data) {
  const std::optional<Sizes> sizes = sizes_of(data);
  return sizes ? sizes_text(*sizes) : "cut short";
}

std::string commands_text(ByteView data) {
  if (data.size() != 2) return counted(data.size(), "byte");
  const auto has = [&](unsigned bit) { return (data[0] & bit) != 0; };
  return flags_text({{has(command::clear), "clear"},
                     {has(command::sync), "sync"},
                     {has(command::unsync), "unsync"},
                     {has(command::freeze), "freeze"},
                     {has(command::unfreeze), "unfreeze"}},
                    "operate") +
         (data[1] == 0 ? "" : fmt::format(" for the groups 0x{:02X}", data[1]));
}

std::string diagnosis_text(ByteView data) {
  if (data.size() < diagnosis::size) return "a damaged reply";
  const auto has = [&](unsigned bit) { return (word_at(data, 0) & bit) != 0; };
  return fmt::format("{}; {}, ident 0x{:04X}",
                     flags_text({{!has(diagnosis::not_ready), "ready"},
                                 {has(diagnosis::parameter_fault), "parameter fault"},
                                 {has(diagnosis::configuration_fault), "configuration fault"},
                                 {has(diagnosis::not_supported), "not supported"},
                                 {has(diagnosis::wants_parameters), "wants parameters"},
                                 {has(diagnosis::synced), "sync"},
                                 {has(diagnosis::frozen), "freeze"}},
                                "not ready"),
                     data[3] == no_master ? "no master" : fmt::format("master {}", data[3]),
                     word_at(data, 4));
}

// `device` is null for another station. `data` are the reply's.
Decoded service_text(const core::Controller* device, const Frame& request, ByteView data) {
  const std::string plain = counted(data.size(), "byte");
  if (request.function() == ask_status) return {"FDL status", plain};
  switch (request.service) {
    case set_slave_address: return {"Set_Slave_Add", plain};
    case read_inputs: return {"Rd_Inp", plain};
    case read_outputs: return {"Rd_Outp", plain};
    case global_control: return {"Global_Control: " + commands_text(request.data), plain};
    case get_configuration: return {"Get_Cfg", configuration_text(data)};
    case slave_diagnosis: return {"Slave_Diag", diagnosis_text(data)};
    case set_parameters: return {"Set_Prm: " + parameters_text(request.data), plain};
    case check_configuration: return {"Chk_Cfg: " + configuration_text(request.data), plain};
    case data_exchange:
      if (device == nullptr) return {"Data_Exchange", plain};
      return decode_images(*device, request.data, data);
    default: return {fmt::format("SAP {}", request.service), plain};
  }
}

std::string reply_text(ByteView bytes, const std::string& of_data) {
  if (bytes.empty()) return "";
  if (is_short_acknowledgement(bytes)) return "acknowledged";
  const std::optional<Frame> reply = read_frame(bytes);
  if (!reply || !reply->is_intact()) return "a damaged reply";
  if (reply->function() == result_ok) return "a slave";
  if (reply->function() == service_inactive) return "service inactive";
  return of_data + (reply->function() == data_high ? " (has a diagnosis)" : "");
}

}  // namespace

Decoded decode(const ConstDevices& devices, ByteView request, ByteView reply) {
  const std::optional<Frame> frame = read_frame(request);
  const std::string unasked = reply_text(reply, "data");
  if (is_token(request))
    return {fmt::format("the token, from {} to {}", request[2], request[1]), unasked};
  if (is_short_acknowledgement(request)) return {"another station's acknowledgement", unasked};
  if (!frame) return {counted(request.size(), "byte") + " of noise", unasked};
  if (!frame->is_intact()) return {"a frame with a wrong checksum", unasked};
  if (!frame->is_request()) return {fmt::format("a reply of station {}", frame->source), unasked};
  const core::Controller* device = devices.at_address(frame->destination);
  const Decoded words = service_text(device, *frame, read_frame(reply).value_or(Frame()).data);
  const std::string whom =
      frame->destination == broadcast
          ? "all"
          : fmt::format("{} {}", device != nullptr ? "slave" : "another station,",
                        frame->destination);
  return {fmt::format("{}: {}", whom, words.request), reply_text(reply, words.reply)};
}

Topic topic_of(const ConstDevices& devices, ByteView request) {
  using Kind = Topic::Kind;
  constexpr int token_or_reply = -1;
  if (is_token(request) || is_short_acknowledgement(request)) return {Kind::idle, token_or_reply};
  const std::optional<Frame> frame = read_frame(request);
  if (!frame || !frame->is_intact()) return {Kind::event};
  if (!frame->is_request()) return {Kind::idle, token_or_reply};
  const int address = frame->destination;
  const bool is_ours = address == broadcast || devices.at_address(address) != nullptr;
  // A master asks every free address for its status, over and over.
  if (frame->function() == ask_status) return {Kind::idle, is_ours ? address : token_or_reply};
  if (!is_ours) return {Kind::idle, address};
  if (frame->service == data_exchange) return {Kind::images, address, frame->data};
  const bool says_only_the_mode = address == broadcast && frame->service == global_control &&
                                  frame->data.size() == 2 &&
                                  (frame->data[0] & ~command::clear) == 0;
  return {says_only_the_mode ? Kind::mode : Kind::event, address, request};
}

}  // namespace zonetwin::bus::profibus
