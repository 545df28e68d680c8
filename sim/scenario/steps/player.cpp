#include "sim/scenario/steps/player.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/scenario/steps/script_reader.hpp"
#include "sim/scenario/steps/step_readers.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::size_t events_shown = 8;

}  // namespace

Failure make_failure(const Twin& twin, std::string path, std::string expected, std::string actual) {
  return {.time = twin.now(),
          .path = std::move(path),
          .expected = std::move(expected),
          .actual = std::move(actual),
          .events = recent_events(twin, events_shown),
          .seed = twin.seed()};
}

std::string summary(const Failure& failure) {
  return fmt::format("{}: step {} failed at {}: {}: expected {}, actual {}", failure.place,
                     failure.step, format_ticks(failure.time), failure.path, failure.expected,
                     failure.actual);
}

std::string report(const Failure& failure) {
  std::string text = summary(failure) + "\n  events before it:\n";
  for (const EventLine& event : failure.events) {
    text += fmt::format("  {:>10}  {}: {}\n", format_ticks(event.tick), event.source, event.text);
  }
  return text + fmt::format("  seed {}\n", failure.seed);
}

bool Player::advance() {
  for (; !failure_ && at_ < script_.steps.size(); ++at_, elapsed_ = 0) {
    if (elapsed_ == 0 && !resolve_paths()) break;
    const Step& step = script_.steps[at_];
    const bool over = std::visit(
        [&](const auto& action) {
          if constexpr (requires { this->play(action); }) {
            return play(action);
          } else {
            return act(step);
          }
        },
        step.action);
    if (!over) {
      ++elapsed_;
      return false;
    }
  }
  return true;
}

bool Player::resolve_paths() {
  bench_.pace().breathe();
  Step& step = script_.steps[at_];
  const Shape shape(bench_.twin());
  if (step.zone_counts.empty() || step.zone_counts == shape.zone_counts) return true;
  try {
    bench_.run_heavy(step.node, [&] { step = read_step(step.node, shape); });
  } catch (const InputError& error) {
    fail(make_failure(bench_.twin(), "the step", "zones that the device has",
                      fmt::format("none ({})", error.what())));
  }
  return !failure_;
}

void Player::fail(Failure failure) {
  if (failure_) return;
  const std::size_t at = std::min(at_, script_.steps.size() - 1);
  failure.step = at + 1;
  bench_.pace().run_aside([&] { failure.place = script_.steps[at].node.place(); });
  failure_ = std::move(failure);
}

bool Player::act(const Step& step) {
  try {
    bench_.act(step);
  } catch (const InputError& refusal) {
    fail(make_failure(bench_.twin(), "the step", "to be accepted",
                      fmt::format("refused ({})", refusal.what())));
  }
  return true;
}

bool Player::zones_changed() {
  std::size_t counts = 0;
  for (const core::Controller& device : bench_.twin().devices())
    counts = counts * 131 + device.zone_count();
  return std::exchange(zone_counts_, counts) != counts && elapsed_ > 0;
}

bool Player::require(const Value& value) {
  const Twin& twin = bench_.twin();
  if (value.zone == 0 || value.zone < twin.devices()[value.owner].zone_count()) return true;
  fail(make_failure(twin, value.path, "a value", "none, as the device no longer has this zone"));
  return false;
}

bool Player::play(const step::Watch& watch) {
  if (zones_changed() && !std::ranges::all_of(watch.checks.values(),
                                              [&](const Value& value) { return require(value); }))
    return true;
  const bool until = watch.kind == step::Watch::Kind::until;
  const bool time_is_up = elapsed_ == watch.ticks;
  // What holds must hold after each tick; before the first, the step before has had no effect yet.
  if (!until && elapsed_ == 0 && !time_is_up) return false;
  const Twin& twin = bench_.twin();
  const std::optional<std::size_t> unmet = watch.checks.first_unmet(twin, numbers_);
  if (!unmet) return until || time_is_up;
  if (until && !time_is_up) return false;
  const Value& value = watch.checks.values()[*unmet];
  const std::string wanted = describe(watch.checks.condition(*unmet), value.type);
  fail(make_failure(twin, value.path,
                    until ? fmt::format("{} within {}", wanted, format_ticks(watch.ticks)) : wanted,
                    format_value(value.type, numbers_[*unmet])));
  return true;
}

bool Player::play(const step::Measure& measure) {
  const Twin& twin = bench_.twin();
  if (elapsed_ == 0) qualities_.clear();
  std::size_t next = 0;
  for (const step::Measure::Group& group : measure.groups) {
    double lowest = std::numeric_limits<double>::infinity();
    double highest = -lowest;
    for (const Value& value : group.values) {
      if (!require(value)) return true;
      const double now = value.read(twin);
      if (elapsed_ == 0) qualities_.emplace_back(now, group.target, group.band);
      lowest = std::min(lowest, now);
      highest = std::max(highest, now);
    }
    if (elapsed_ == 0) continue;
    for (const Value& value : group.values)
      qualities_[next++].add(value.read(twin), highest - lowest);
  }
  if (elapsed_ == measure.ticks) judge(measure);
  return elapsed_ == measure.ticks;
}

void Player::judge(const step::Measure& measure) {
  std::size_t next = 0;
  for (const step::Measure::Group& group : measure.groups) {
    for (const Value& value : group.values) {
      const Quality& quality = qualities_[next++];
      for (const auto& [metric, condition] : group.limits) {
        const double figure = metric->of(quality);
        if (std::isfinite(figure) && condition.is_met_by(figure)) continue;
        return fail(make_failure(bench_.twin(), fmt::format("{} of {}", metric->name, value.path),
                                 describe(condition, ValueType::real),
                                 std::isfinite(figure) ? format_value(ValueType::real, figure)
                                                       : "not reached in the window"));
      }
    }
  }
}

bool Player::play(const step::Send& send) {
  const bus::Delivery delivery = bench_.send(send);
  const bool late = send.timeout_ms && delivery.delay_ms > *send.timeout_ms;
  const bus::ByteView reply = late ? bus::ByteView() : delivery.parts.front();
  if (!send.reply) {
    replies_.push_back(reply.empty() ? "" : show_reply(send, reply));
    return true;
  }
  if (std::ranges::equal(*send.reply, reply,
                         [](int wanted, int byte) { return wanted < 0 || wanted == byte; }))
    return true;
  const Node wanted = script_.steps[at_].node.at("reply");
  const bus::Bytes bytes(send.reply->begin(), send.reply->end());
  fail(make_failure(bench_.twin(),
                    "the reply of endpoint/" + bench_.twin().rail().endpoints[send.endpoint].name,
                    send.as_text || bytes.empty() ? show_reply(send, bytes) : wanted.text(),
                    show_reply(send, reply)));
  return true;
}

}  // namespace zonetwin::sim
