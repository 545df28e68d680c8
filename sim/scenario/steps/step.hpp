// The steps that scenario files, HTTP and recordings share, with their paths resolved.
#pragma once

#include <variant>

#include "sim/scenario/steps/quality.hpp"
#include "sim/twin/values/condition.hpp"

namespace zonetwin::sim {
namespace step {

struct Set {
  struct Assignment {
    Value value;
    double to;
    Node node;
  };
  std::vector<Assignment> assignments;  // in the order to write them in
  bool is_part = false;                 // of the step that its node has
};

// wait has no checks; expect takes no time.
struct Watch {
  enum class Kind : std::uint8_t { hold, until } kind = Kind::hold;
  Checks checks;
  Ticks ticks = 0;
};

struct Measure {
  struct Group {
    std::vector<Value> values;
    double target = 0;
    double band = 1;
    std::vector<std::pair<const Metric*, Condition>> limits;
  };
  std::vector<Group> groups;
  Ticks ticks = 0;
};

struct Send {
  int endpoint = 0;
  bus::Bytes request;
  bool as_text = false;
  bool whole = false;                     // the bytes go to the device as one piece, uncut
  std::optional<std::vector<int>> reply;  // a byte, or -1 for any; empty is silence
  std::optional<std::int64_t> timeout_ms;
};

struct Inject {
  std::vector<Fault> faults;
  std::optional<Ticks> ticks;
};

struct Clear {
  const FaultKind* kind = nullptr;  // null is every kind
  std::vector<Site> sites;          // none is everywhere
};

struct Save {
  std::string name;
};
struct Restore {
  std::string name;
};
struct Reset {};
struct PowerCycle {
  int device = 0;
};

}  // namespace step

struct Step {
  std::variant<step::Set, step::Watch, step::Measure, step::Send, step::Inject, step::Clear,
               step::Save, step::Restore, step::Reset, step::PowerCycle>
      action;
  Node node;
  std::vector<int> zone_counts;  // that its paths were resolved for; none if it has no paths
};

struct Script {
  std::shared_ptr<const Document> document;  // that the steps' nodes are in
  std::vector<Step> steps;
  std::size_t values = 0;  // that they name
};

}  // namespace zonetwin::sim
