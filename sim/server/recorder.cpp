#include "sim/server/recorder.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include "sim/io/limits.hpp"
#include "sim/scenario/scenario.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::string_view ending = "\n]}\n";

}  // namespace

Recorder::Recorder(const std::filesystem::path& file, const Twin& start) : file_(file) {
  // A scenario needs a step, so even a recording of nothing has one.
  const std::string text =
      fmt::format("{}\n{{\"wait\": \"0s\"}}{}",
                  scenario_heading(start.rail(), recording_name, start.seed(), file), ending);
  file_.append(text);
  bytes_ = text.size();
  file_.step_back(0);  // which fails now rather than at the first request, if it is no file
}

void Recorder::add(std::string_view step) {
  std::string text;
  if (unwritten_ticks_ > 0)
    text = fmt::format(",\n{{\"wait\": \"{}\"}}", format_ticks(std::exchange(unwritten_ticks_, 0)));
  for (const auto& [party, repeat] : std::exchange(odd_repeats_, {}))
    text.append(",\n").append(repeat);
  if (!step.empty()) text.append(",\n").append(step);
  if (stopped_) return;
  bytes_ += text.size();
  stopped_ = bytes_ > limits::file_bytes;
  if (stopped_)
    return spdlog::error("the recording has reached the limit of {} MiB, and ends here",
                         limits::file_bytes >> 20U);
  try {
    file_.step_back(ending.size());
    file_.append(text.append(ending));
  } catch (const InputError& error) {
    // The steps that are playing did nothing wrong, so this must not pass for their refusal.
    throw std::runtime_error(error.what());
  }
}

void Recorder::on_action(const Twin& /*twin*/, const Step& step) {
  repeats_.forget();
  const auto* set = std::get_if<step::Set>(&step.action);
  if (set == nullptr || !set->is_part) return add(to_text(step.node.json()));
  std::string steps;
  for (const auto& [value, to, node] : set->assignments)
    steps += fmt::format(R"({}{{"set":{{{}:{}}}}})", steps.empty() ? "" : ",\n",
                         json_string(value.path), to_text(node.json()));
  add(steps);
}

void Recorder::on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                           const bus::Delivery& reply) {
  const bus::Topic topic = topic_of(twin, endpoint, request);
  // A replay must draw the same random numbers.
  const bool draws = twin.link(endpoint).draws();
  if (topic.kind == bus::Topic::Kind::idle && !draws) return;
  const Endpoint& spec = twin.rail().endpoints[endpoint];
  bus::Bytes bytes;
  for (const bus::Bytes& part : reply.parts) bus::append(bytes, part);
  // Noise that came as one piece must not be cut differently when it is sent on its own.
  const bool whole =
      bus::cut_all(twin.framing(endpoint), request, spec.transport.has_datagrams()).size() != 1;
  std::string step =
      fmt::format(R"({{"send": {}, "hex": "{}", "reply": "{}"{}}})", json_string(spec.name),
                  format_hex(request), format_hex(bytes), whole ? R"(, "whole": true)" : "");
  if (draws) repeats_.forget(endpoint);
  if (draws || !repeats_.is_repeat(twin, endpoint, request, reply)) return add(step);
  if (topic.kind == bus::Topic::Kind::mode) return;
  const std::pair party(endpoint, topic.party);
  if (odd_repeats_.erase(party) == 0) odd_repeats_[party] = std::move(step);
}

void Recorder::on_connection(const Twin& twin, int endpoint, bool connected) {
  repeats_.forget(endpoint);
  add(fmt::format(R"({{"set": {{{}: {}}}}})",
                  json_string("endpoint/" + twin.rail().endpoints[endpoint].name + "/connected"),
                  connected));
}

void Recorder::on_slave_dropped(const Twin& twin, int endpoint, int slave) {
  repeats_.forget(endpoint);
  add(fmt::format(R"({{"set": {{{}: false}}}})",
                  json_string(slave_connection_path(twin.rail(), endpoint, slave))));
}

void Recorder::on_tick(const Twin& /*twin*/) {
  if (!odd_repeats_.empty()) add("");
  ++unwritten_ticks_;
}

}  // namespace zonetwin::sim
