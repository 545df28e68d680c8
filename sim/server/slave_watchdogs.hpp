// Runs the watchdogs of an endpoint's PROFIBUS slaves by the wall clock, which the twin must not
// know. One that runs out reaches the twin as a change like any other, so a recording replays it.
#pragma once

#include "sim/scenario/steps/bench.hpp"

namespace boost::asio {
class io_context;
}

namespace zonetwin::sim {

// It watches the bench from now on. The loop must not run again once it is destroyed.
std::unique_ptr<Observer> run_slave_watchdogs(boost::asio::io_context& loop, Bench& bench,
                                              int endpoint);

}  // namespace zonetwin::sim
