#include "sim/commands/run/report/run_record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "sim/scenario/trace.hpp"
#include "sim/twin/faults/sites.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::size_t most_curves = 1500;
// So that a huge rail's setpoints leave room for its actual values.
constexpr std::size_t most_curves_of_a_name = 256;
constexpr std::size_t most_events = 500;
// A short run is seen in every tick, and a longer one at least once a second.
constexpr Ticks close_watch_ticks = Ticks{60} * ticks_per_second;

class CurveList {
 public:
  Curve* add(const Value& value) {
    if (const auto known = places_.find(value.path); known != places_.end())
      return &curves[known->second];
    if (value.path == "time_s") return nullptr;
    std::size_t& namesakes = names_[value.path.substr(value.path.rfind('/') + 1)];
    if (curves.size() == most_curves || namesakes == most_curves_of_a_name) {
      left_out.insert(value.path);
      return nullptr;
    }
    ++namesakes;
    places_.emplace(value.path, curves.size());
    return &curves.emplace_back(Curve{value});
  }

  void add_checked(const Step& step) {
    const auto check = [&](const Value& value) {
      if (Curve* curve = add(value)) curve->checked = true;
    };
    if (const auto* watch = std::get_if<step::Watch>(&step.action)) {
      for (const Value& value : watch->checks.values()) check(value);
    } else if (const auto* measure = std::get_if<step::Measure>(&step.action)) {
      for (const auto& group : measure->groups) std::ranges::for_each(group.values, check);
    }
  }

  std::vector<Curve> curves;
  std::set<std::string_view> left_out;

 private:
  std::map<std::string_view, std::size_t> places_;
  std::map<std::string, std::size_t> names_;
};

}  // namespace

RunRecord::RunRecord(const Scenario& scenario, std::vector<std::vector<double>> baseline)
    : every_(scenario.trace.every), baseline_(std::move(baseline)) {
  // The end of a run has a second row.
  if (baseline_.size() > 1 && baseline_.back()[0] == baseline_[baseline_.size() - 2][0])
    baseline_.pop_back();
  CurveList list;
  for (std::size_t i = 0; i < scenario.trace.values.size(); ++i) {
    if (Curve* curve = list.add(scenario.trace.values[i])) {
      curve->traced = true;
      curve->column = i + 1;
    }
  }
  for (const Step& step : scenario.script.steps) list.add_checked(step);
  curves = std::move(list.curves);
  values_left_out = list.left_out.size();
  for (const Curve& curve : curves) {
    if (curve.value.path.ends_with("/actual_c")) actuals_.push_back(&curve.value);
  }
  sample(scenario.bench.twin());
  take_baseline_row(0);
}

void RunRecord::sample(const Twin& twin) {
  for (Curve& curve : curves) curve.run.add(played, traced_value(curve.value, twin));
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -lowest;
  for (const Value* actual : actuals_) {
    lowest = std::min(lowest, actual->read(twin));
    highest = std::max(highest, actual->read(twin));
  }
  coldest.add(played, lowest);
  hottest.add(played, highest);
  end = played;
}

void RunRecord::take_baseline_row(Ticks tick) {
  if (next_row_ == baseline_.size()) return;
  for (Curve& curve : curves) {
    if (curve.column != 0) curve.baseline.add(tick, baseline_[next_row_][curve.column]);
  }
  ++next_row_;
  end = std::max(end, tick);
}

void RunRecord::on_tick(const Twin& twin) {
  ++played;
  const bool row_is_due = twin.now() % every_ == 0;
  if (row_is_due || played < close_watch_ticks || twin.now() % ticks_per_second == 0) sample(twin);
  if (row_is_due) take_baseline_row(played);
  if (twin.faults().size() == active_.size()) return;
  note_faults(twin, active_, twin.faults(), " ends");
  active_ = twin.faults();
}

void RunRecord::on_action(const Twin& twin, const Step& step) {
  const auto* restore = std::get_if<step::Restore>(&step.action);
  if (restore != nullptr || std::holds_alternative<step::Reset>(step.action)) {
    note(restore != nullptr ? "restore " + restore->name : "reset");
    went_back = true;
  } else if (const auto* cycle = std::get_if<step::PowerCycle>(&step.action)) {
    note("power cycle of " + twin.rail().devices[cycle->device].name);
  } else if (const auto* inject = std::get_if<step::Inject>(&step.action)) {
    note_faults(twin, inject->faults, {}, "");
  } else if (std::holds_alternative<step::Clear>(step.action)) {
    note_faults(twin, active_, twin.faults(), " cleared");
  }
  active_ = twin.faults();
}

void RunRecord::finish(const Twin& twin) {
  sample(twin);
  const Ticks last = played + std::max(played / 4, 5 * every_);
  for (Ticks tick = played - twin.now() % every_ + every_;
       tick <= last && next_row_ < baseline_.size(); tick += every_)
    take_baseline_row(tick);
}

void RunRecord::note(std::string label, std::vector<int> loads) {
  if (events.size() == most_events) {
    ++events_left_out;
  } else {
    events.push_back({played, std::move(label), std::move(loads)});
  }
}

// One event for each kind of fault.
void RunRecord::note_faults(const Twin& twin, const std::vector<Fault>& faults,
                            const std::vector<Fault>& but_for, std::string_view verb) {
  std::map<std::string_view, std::vector<Site>> sites;
  for (const Fault& fault : faults) {
    const auto is_it = [&](const Fault& f) { return f.kind == fault.kind && f.site == fault.site; };
    if (std::ranges::none_of(but_for, is_it)) sites[fault.kind->name].push_back(fault.site);
  }
  for (const auto& [kind, where] : sites) {
    std::vector<int> loads;
    for (const Site& site : where) {
      if (site.kind == SiteKind::load) loads.push_back(site.index);
    }
    const std::string more = where.size() > 1 ? fmt::format(" and {} more", where.size() - 1) : "";
    note(fmt::format("{} at {}{}{}", kind, name_of(twin.rail(), where.front()), more, verb),
         std::move(loads));
  }
}

}  // namespace zonetwin::sim
