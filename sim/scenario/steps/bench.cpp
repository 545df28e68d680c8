#include "sim/scenario/steps/bench.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "sim/io/limits.hpp"
#include "sim/scenario/steps/write_trial.hpp"

namespace zonetwin::sim {

std::string too_many_checkpoints() {
  return fmt::format("more than the limit of {} checkpoints; save over one", limits::checkpoints);
}

Pace& Bench::pace() const {
  static Pace unserved;
  return pace_ != nullptr ? *pace_ : unserved;
}

void Bench::run_heavy(const Node& step, const std::function<void()>& work) const {
  if (pace_ == nullptr) return work();
  // A guess at how many zones, loads or values it names.
  std::size_t size = 0;
  for (const auto& [verb, argument] :
       step.is_object() ? step.members() : decltype(step.members())()) {
    for (const auto& member :
         argument.is_object() ? argument.members() : decltype(step.members())()) {
      const bool is_plain = member.first.find_first_of("*-,") == std::string_view::npos &&
                            std::ranges::count(member.first, '/') >= 2;
      size += is_plain ? 10 : rail_->plant.loads.size() * 10;
    }
  }
  constexpr std::size_t small = 200;
  if (size > small) return pace_->run_aside(work);
  const bool is_quick = [&] {
    const Node::Unplaced unplaced;
    try {
      work();
      return true;
    } catch (const InputError&) {
      return false;
    }
  }();
  if (!is_quick) pace_->run_aside(work);
}

void Bench::refuse(const Node& node, std::string_view cause) const {
  std::string place;
  pace().run_aside([&] { place = node.place(); });
  throw InputError(fmt::format("{}: {}", place, cause));
}

void Bench::discard(Script script) const {
  constexpr std::size_t few = 1000;
  if (script.steps.size() + script.values > few) pace().run_aside([&] { script = {}; });
}

void Bench::complain(int endpoint, const bus::Complaint& complaint) {
  twin_.complain(endpoint, {.complaints = {complaint}});
  tell(&Observer::on_complaint);
}

void Bench::set_connected(int endpoint, bool connected) {
  if (twin_.is_connected(endpoint) == connected) return;
  twin_.set_connected(endpoint, connected);
  tell(&Observer::on_connection, endpoint, connected);
}

void Bench::drop_slave(int endpoint, int slave) {
  twin_.drop_slave(endpoint, slave);
  tell(&Observer::on_slave_dropped, endpoint, slave);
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
  const bool datagram = rail_->endpoints[send.endpoint].transport.has_datagrams();
  bus::Delivery all{{bus::Bytes()}};
  for (const bus::Bytes& piece :
       send.whole ? std::vector<bus::Bytes>{send.request}
                  : bus::cut_all(twin_.framing(send.endpoint), send.request, datagram)) {
    pace().breathe();
    const int request_ms = request_delay_ms(send.endpoint);
    const bus::Delivery reply = exchange(send.endpoint, piece);
    for (const bus::Bytes& part : reply.parts) bus::append(all.parts.front(), part);
    all.delay_ms = std::max(all.delay_ms, request_ms + reply.delay_ms + reply.gap_ms);
  }
  return all;
}

void Bench::announce(const Step& step) {
  for (Observer* observer : observers_) observer->on_action(twin_, step);
}

void Bench::act(const Step& step) {
  if (const auto* set = std::get_if<step::Set>(&step.action)) return write(*set, step);
  std::visit(
      [&](const auto& action) {
        if constexpr (requires { this->apply(action); }) {
          apply(action);
          announce(step);
          if (spare_) pace().run_aside([this] { spare_.reset(); });
        }
      },
      step.action);
}

// A long one is written in parts, between which the buses answer. No tick comes between them.
void Bench::write(const step::Set& set, const Step& step) {
  const auto& all = set.assignments;
  if (all.size() > 1) {
    WriteTrial trial(*this);
    trial.write(set);
    trial.end();
  }
  auto part = all.begin();
  const auto announce_part = [&](auto end) {
    if (part == all.begin() && end == all.end()) return announce(step);
    if (part != end) announce({step::Set{{std::exchange(part, end), end}, true}, step.node});
  };
  for (auto next = all.begin(); next != all.end(); ++next) {
    if (pace().is_out_of_breath()) {
      announce_part(next);
      pace().breathe();
    }
    try {
      next->value.write(twin_, next->to);
    } catch (const InputError& refusal) {
      announce_part(next);
      refuse(next->node, refusal.what());
    }
  }
  announce_part(all.end());
}

void Bench::apply(const step::Inject& inject) {
  std::vector<Fault> faults = inject.faults;
  for (Fault& fault : faults) {
    if (inject.ticks) fault.until = twin_.now() + *inject.ticks;
  }
  twin_.inject(faults);
}

void Bench::apply(const step::Clear& clear) {
  const std::set<Site> sites(clear.sites.begin(), clear.sites.end());
  twin_.clear([&](const Fault& fault) {
    return (clear.kind == nullptr || fault.kind == clear.kind) &&
           (sites.empty() || sites.contains(fault.site));
  });
}

void Bench::apply(const step::Save& save) {
  if (checkpoints_.size() >= limits::checkpoints && !checkpoints_.contains(save.name))
    throw InputError(too_many_checkpoints());
  std::shared_ptr<const Twin>& saved = checkpoints_[save.name];
  if (saved) pace().run_aside([&] { saved.reset(); });
  saved = std::make_shared<const Twin>(twin_, [this] { pace().breathe(); });
}

void Bench::replace(bool from_start) {
  std::swap(twin_, spare_.value());
  for (Observer* observer : observers_) observer->on_state_restored(twin_, from_start);
}

void Bench::apply(const step::Restore& restore) {
  const auto saved = checkpoints_.find(restore.name);
  if (saved == checkpoints_.end())
    throw InputError(unknown("checkpoint", restore.name, checkpoint_names()));
  pace().run_aside([&] { spare_.emplace(*saved->second); });
  // What clients did wrong stays done.
  spare_.value().set_findings(twin_.findings());
  spare_.value().forget_frame_counts();
  replace(false);
}

void Bench::apply(const step::Reset& /*reset*/) {
  pace().run_aside([this, seed = twin_.seed()] { spare_.emplace(rail_, seed); });
  replace(true);
}

void Bench::apply(const step::PowerCycle& cycle) { twin_.power_cycle(cycle.device); }

}  // namespace zonetwin::sim
