// The step that talks to an endpoint, and how it spells telegrams.
#include <fmt/core.h>

#include "bus_emulators/fe3/frame.hpp"
#include "sim/io/limits.hpp"
#include "sim/steps/read/action_reader.hpp"

namespace zonetwin::sim {
namespace {

using bus::Bytes;

// "G01{ack}" and "G01\u0006" are the same, and neither has a checksum.
Bytes fe3_reply(std::string text, bool ack_etx) {
  if (text.ends_with("{ack}") || text.ends_with("{nak}")) {
    text.replace(text.size() - 5, 5, 1, text.ends_with("{ack}") ? bus::fe3::ack : bus::fe3::nak);
  }
  if (text.ends_with(bus::fe3::ack) || text.ends_with(bus::fe3::nak)) {
    if (ack_etx) text += bus::fe3::etx;
  } else if (!text.empty() && !text.ends_with(bus::fe3::etx)) {
    return bus::fe3::seal(text);
  }
  return {text.begin(), text.end()};
}

// Hex, in which "??" is any byte.
std::vector<int> hex_pattern(std::string_view text) {
  std::vector<int> pattern;
  for (;;) {
    const std::size_t any = text.find("??");
    for (const std::uint8_t byte : parse_hex(text.substr(0, any))) pattern.push_back(byte);
    if (any == std::string_view::npos) return pattern;
    pattern.push_back(-1);
    text.remove_prefix(any + 2);
  }
}

}  // namespace

Action read_send(const Node& step, const Twin& twin) {
  step.allow({"send", "text", "hex", "reply", "timeout", "whole"});
  const std::vector<Endpoint>& endpoints = twin.rail().endpoints;
  const Endpoint& endpoint = step.at("send").choice("endpoint", endpoints);
  if (!endpoint.station) step.at("send").fail("steps can be sent to a bus, but not to HTTP");
  step::Send send{.endpoint = static_cast<int>(&endpoint - endpoints.data()),
                  .as_text = step.find("text").has_value()};
  if (send.as_text == step.find("hex").has_value()) step.fail(R"(give either "text" or "hex")");

  const Node request = step.at(send.as_text ? "text" : "hex");
  const std::string& text = request.text();
  if (send.as_text && endpoint.station->protocol != bus::Protocol::fe3)
    request.fail(R"("text" is for FE3; use "hex" here)");
  send.request =
      send.as_text ? bus::fe3::seal(text) : request.blame([&] { return parse_hex(text); });
  if (text.empty() || send.request.empty() || send.request.size() > limits::send_bytes) {
    request.fail(fmt::format("a request has 1 to {} bytes", limits::send_bytes));
  }
  if (const auto reply = step.find("reply")) {
    const std::string wanted = reply->is_null() ? "" : reply->text();
    if (send.as_text) {
      const Bytes bytes = fe3_reply(wanted, endpoint.station->ack_etx);
      send.reply.emplace(bytes.begin(), bytes.end());
    } else {
      send.reply = reply->blame([&] { return hex_pattern(wanted); });
    }
  }
  if (const auto timeout = step.find("timeout")) {
    const std::string& duration = timeout->text();
    send.timeout_ms = timeout->blame([&] { return parse_milliseconds(duration); });
  }
  if (const auto whole = step.find("whole")) send.whole = whole->boolean();
  return send;
}

std::string show_reply(const step::Send& send, bus::ByteView reply) {
  if (reply.empty()) return "no reply";
  if (!send.as_text) return format_hex(reply);
  std::string shown;
  for (const char letter : bus::fe3::unseal(reply).value_or(bus::as_text(reply))) {
    switch (letter) {
      case bus::fe3::ack: shown += "{ack}"; break;
      case bus::fe3::nak: shown += "{nak}"; break;
      case bus::fe3::etx: shown += "{etx}"; break;
      default:
        shown += letter >= ' ' && letter <= '~' ? std::string(1, letter)
                                                : fmt::format("{{{:02X}}}", letter & 0xFF);
    }
  }
  return shown;
}

}  // namespace zonetwin::sim
