// All that the rest of the program knows of a bus. Each bus's folder fills these in, in its
// `bus.cpp`, and registry.cpp lists them.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>

#include "bus_emulators/answer.hpp"
#include "bus_emulators/fieldbus.hpp"
#include "bus_emulators/line/framer.hpp"
#include "bus_emulators/line/medium.hpp"
#include "bus_emulators/plain_words.hpp"

namespace zonetwin::bus {

// Where a bus carries a parameter. Both are empty if it does not.
struct Address {
  std::string text;           // as people read it, unless that is the bare number
  std::optional<int> number;  // for programs, where there is one
};

// What `Bus::read_back` gives for a reply that holds no value.
inline constexpr int no_value = -100'000;

// A way to address a model's parameters.
struct Bus {
  std::string_view name;   // in `Profile::buses`, and the column of `describe`
  std::string_view title;  // within a sentence
  Address (*address_of)(const core::Profile& model, const core::Parameter& row);
  // Asks for a zone's raw value as a client would, so that `explore` can compare the buses.
  // Nothing if this bus does not carry it, or may show it differently.
  std::optional<int> (*read_back)(core::Controller& device, int zone, const core::Parameter& row);
  std::string_view address_note;  // a sentence for the reference, if its addresses need one
};

// A key of an endpoint that only some protocols have.
struct Option {
  enum class Type : std::uint8_t { flag, number, choice };

  std::string_view name;
  Type type;
  int usual;
  int max = 0;                                // of a number, which starts at 0
  std::span<const std::string_view> choices;  // the value is a place among them
};

// How many exchanges a process image's reply lags behind its request.
inline constexpr Option delay_cycles{"delay_cycles", Option::Type::number, 1, 1000};

struct Protocol;
namespace profibus {
struct Catalogue;
}

struct StationSpec {
  const Protocol* protocol = nullptr;
  std::vector<int> devices;                 // places among the rail's controllers
  std::map<std::string_view, int> options;  // those that the rail gives
  std::vector<std::shared_ptr<const profibus::Catalogue>> catalogues;  // of PROFIBUS slaves

  int operator[](const Option& option) const {
    const auto given = options.find(option.name);
    return given == options.end() ? option.usual : given->second;
  }
};

// Answers one piece from a Framer, or any other bytes. A copy has its own state.
using Session = std::function<void(const Devices& devices, ByteView piece, Answer& out)>;

// One framing of a bus, as a rail's endpoint names it.
struct Protocol {
  std::string_view name;
  const Bus* bus;  // null for a fieldbus, which carries the images of others
  Medium usual_medium;
  int usual_port;
  std::string_view usual_endpoint;  // its name in a rail that lists none; empty is left out
  // It reaches one device, and its session starts anew with that device.
  bool carries_images;
  std::span<const Option> options;
  Framing (*framing)(const StationSpec& spec, const ConstDevices& devices);
  Session (*start)(const StationSpec& spec);
  Decoded (*decode)(const StationSpec& spec, const ConstDevices& devices, ByteView request,
                    ByteView reply);
  bool for_serial_lines = false;  // which may echo
  // The reply that turns a request down with this code, if it would get any. Null without such
  // codes.
  Bytes (*exception)(const ConstDevices& devices, ByteView request, int code) = nullptr;
  // Only a fieldbus has these two.
  bool (*is_fitted_to)(const core::Profile& model) = nullptr;
  Topic (*topic_of)(const ConstDevices& devices, ByteView request) = nullptr;

  bool reaches(const core::Profile& model) const {
    return bus != nullptr ? model.speaks(bus->name) : is_fitted_to(model);
  }
};

}  // namespace zonetwin::bus
