#include "sim/scenario/steps/bench.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sim/io/limits.hpp"

namespace zonetwin::sim {

Bench Bench::scratch() const {
  Bench copy = *this;
  copy.observers_.clear();
  return copy;
}

Names Bench::checkpoint_names() const {
  Names names;
  for (const auto& checkpoint : checkpoints_) names.emplace_back(checkpoint.first);
  return names;
}

bus::Delivery Bench::exchange(int endpoint, bus::ByteView request) {
  bus::Delivery reply = twin_.exchange(endpoint, request);
  for (Observer* observer : observers_) observer->on_exchange(twin_, endpoint, request, reply);
  return reply;
}

bus::Delivery Bench::send(const step::Send& send) {
  const bool datagram = rail_->endpoints[send.endpoint].transport.medium == bus::Medium::udp;
  bus::Delivery all{{bus::Bytes()}};
  for (const bus::Bytes& piece :
       send.whole ? std::vector<bus::Bytes>{send.request}
                  : bus::cut_all(twin_.framing(send.endpoint), send.request, datagram)) {
    const int request_ms = request_delay_ms(send.endpoint);
    const bus::Delivery reply = exchange(send.endpoint, piece);
    for (const bus::Bytes& part : reply.parts) bus::append(all.parts.front(), part);
    all.delay_ms = std::max(all.delay_ms, request_ms + reply.delay_ms + reply.gap_ms);
  }
  return all;
}

void Bench::act(const Step& step) {
  std::visit(
      [&](const auto& action) {
        if constexpr (requires { this->apply(action); }) {
          apply(action);
          for (Observer* observer : observers_) observer->on_action(twin_, step);
        }
      },
      step.action);
}

void Bench::apply(const step::Set& set) {
  std::optional<Twin> before;
  if (set.assignments.size() > 1) before = twin_;
  for (const step::Set::Assignment& assignment : set.assignments) {
    try {
      assignment.value.writer(twin_, assignment.value, assignment.to);
    } catch (const InputError& refusal) {
      if (before) twin_ = std::move(*before);
      assignment.node.fail(refusal.what());
    }
  }
}

void Bench::apply(const step::Inject& inject) {
  for (Fault fault : inject.faults) {
    if (inject.ticks) fault.until = twin_.now() + *inject.ticks;
    twin_.inject(fault);
  }
}

void Bench::apply(const step::Clear& clear) {
  twin_.clear([&](const Fault& fault) {
    return (clear.kind == nullptr || fault.kind == clear.kind) &&
           (clear.sites.empty() || std::ranges::find(clear.sites, fault.site) != clear.sites.end());
  });
}

void Bench::apply(const step::Save& save) {
  if (checkpoints_.size() >= limits::checkpoints && !checkpoints_.contains(save.name)) {
    throw InputError(
        fmt::format("more than the limit of {} checkpoints; save over one", limits::checkpoints));
  }
  checkpoints_[save.name] = std::make_shared<const Twin>(twin_);
}

void Bench::apply(const step::Restore& restore) {
  const auto saved = checkpoints_.find(restore.name);
  if (saved == checkpoints_.end())
    throw InputError(unknown("checkpoint", restore.name, checkpoint_names()));
  // What clients did wrong stays done.
  const Findings findings = twin_.findings();
  twin_ = *saved->second;
  twin_.set_findings(findings);
  for (Observer* observer : observers_) observer->on_state_restored(twin_, false);
}

void Bench::apply(const step::Reset& /*reset*/) {
  twin_ = Twin(rail_, twin_.seed());
  for (Observer* observer : observers_) observer->on_state_restored(twin_, true);
}

void Bench::apply(const step::PowerCycle& cycle) { twin_.power_cycle(cycle.device); }

}  // namespace zonetwin::sim
