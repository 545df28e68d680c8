// Reads single steps. Each reader gets the step's object, and the shape of the twin that its names
// refer to.
#pragma once

#include "sim/scenario/steps/step.hpp"

namespace zonetwin::sim {

using Action = decltype(Step::action);
using ActionReader = Action(const Node& step, const Shape& shape);

ActionReader read_set, read_wait, read_expect, read_until, read_hold, read_measure;
ActionReader read_inject, read_clear, read_power_cycle;
ActionReader read_send;

Ticks read_ticks(const Node& duration);
// The same, for what cannot last no time at all.
Ticks read_some_ticks(const Node& duration);

// The reply to a `send`, as that step would have to spell it.
std::string show_reply(const step::Send& send, bus::ByteView reply);

}  // namespace zonetwin::sim
