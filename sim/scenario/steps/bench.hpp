// A twin with its checkpoints and its observers. Whatever changes the twin comes through here.
#pragma once

#include <map>

#include "sim/scenario/steps/pace.hpp"
#include "sim/scenario/steps/step.hpp"

namespace zonetwin::sim {

// Each call comes after the change, and before any reply leaves.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void on_tick(const Twin& /*twin*/) {}
  // A step that changed the twin at once; not `send`, which is an exchange.
  virtual void on_action(const Twin& /*twin*/, const Step& /*step*/) {}
  // Another twin has taken this one's place: a checkpoint's, or with `from_start` a new one, which
  // has no findings. `on_action` follows.
  virtual void on_state_restored(const Twin& /*twin*/, bool /*from_start*/) {}
  virtual void on_exchange(const Twin& /*twin*/, int /*endpoint*/, bus::ByteView /*request*/,
                           const bus::Delivery& /*reply*/) {}
  // A finding that no request shows.
  virtual void on_complaint(const Twin& /*twin*/) {}

  // These come from a served fieldbus. Only the first two tell of a change to the twin.
  virtual void on_connection(const Twin& /*twin*/, int /*endpoint*/, bool /*connected*/) {}
  virtual void on_slave_dropped(const Twin& /*twin*/, int /*endpoint*/, int /*slave*/) {}
  virtual void on_telegram(const Twin& /*twin*/, int /*endpoint*/,
                           const bus::Telegram& /*telegram*/) {}
  virtual void on_status(const Twin& /*twin*/, int /*endpoint*/,
                         const bus::StationStatus& /*status*/) {}
  virtual void on_station_settings(const Twin& /*twin*/, int /*endpoint*/,
                                   const bus::profinet::Settings& /*settings*/) {}
};

std::string too_many_checkpoints();

class Bench {
 public:
  Bench(std::shared_ptr<const Rail> rail, std::uint64_t seed)
      : rail_(std::move(rail)), twin_(rail_, seed) {}

  const Twin& twin() const { return twin_; }
  // The observer must outlive the bench's use.
  void watch(Observer& observer) { observers_.push_back(&observer); }

  Names checkpoint_names() const;

  // It must outlive the bench's use. Null is none.
  void set_pace(Pace* pace) { pace_ = pace; }
  Pace& pace() const;
  // Runs work on a step aside, unless the step is small.
  void run_heavy(const Node& step, const std::function<void()>& work) const;
  // Throws InputError with the node's place, which takes long to find in a long document.
  [[noreturn]] void refuse(const Node& node, std::string_view cause) const;
  void discard(Script script) const;

  void tick() {
    twin_.step();
    for (Observer* observer : observers_) observer->on_tick(twin_);
  }

  int request_delay_ms(int endpoint) { return twin_.request_delay_ms(endpoint); }
  bus::Delivery exchange(int endpoint, bus::ByteView request);
  // A finding that no request shows.
  void complain(int endpoint, const bus::Complaint& complaint);
  void set_connected(int endpoint, bool connected);
  void drop_slave(int endpoint, int slave);
  // Calls one of the observers' functions.
  template <class Event, class... Arguments>
  void tell(Event event, const Arguments&... arguments) {
    for (Observer* observer : observers_) (observer->*event)(twin_, arguments...);
  }
  // All that comes back for a `send`, as one delivery.
  bus::Delivery send(const step::Send& send);

  // Does a step that takes no time and checks nothing, and ignores the others.
  // Throws InputError if the twin refuses it; a refused `set` then has changed nothing.
  void act(const Step& step);

 private:
  void write(const step::Set& set, const Step& step);
  void replace(bool from_start);
  void announce(const Step& step);
  void apply(const step::Inject& inject);
  void apply(const step::Clear& clear);
  void apply(const step::Save& save);
  void apply(const step::Restore& restore);
  void apply(const step::Reset& reset);
  void apply(const step::PowerCycle& cycle);

  std::shared_ptr<const Rail> rail_;
  Twin twin_;
  std::optional<Twin> spare_;  // on its way in or out, which takes too long for the buses to wait
  std::map<std::string, std::shared_ptr<const Twin>, std::less<>> checkpoints_;
  std::vector<Observer*> observers_;
  Pace* pace_ = nullptr;
};

}  // namespace zonetwin::sim
