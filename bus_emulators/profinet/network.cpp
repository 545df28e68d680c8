#include "bus_emulators/profinet/network.hpp"

#include <fmt/core.h>

namespace zonetwin::bus::profinet {
namespace {

constexpr std::size_t most_news = 64;
constexpr std::size_t most_travelling = 16384;

template <class Item>
void add_some(std::vector<Item>& list, std::vector<Item>& more) {
  for (Item& item : more) {
    if (list.size() == most_news) list.erase(list.begin());
    list.push_back(std::move(item));
  }
  more.clear();
}

}  // namespace

Network::Network(std::vector<Setup> setups, Cable cable) : cable_(std::move(cable)) {
  for (Setup& setup : setups) nodes_.push_back({std::move(setup)});
}

void Network::receive(ByteView frame, Time now) {
  const std::optional<EthernetFrame> read = read_ethernet(frame);
  if (!read || std::ranges::any_of(nodes_, [&](const Node& node) {
        return read->from == node.setup.mac || read->from == port_mac(node.setup.mac);
      }))
    return;
  const auto name = is_group(read->to) ? name_asked_for(*read) : std::nullopt;
  std::vector<int> hearers;
  for (int i = 0; i < std::ssize(nodes_); ++i) {
    if (!is_group(read->to) && read->to != nodes_[i].setup.mac) continue;
    if (pass(i, true, frame, now) && name) hearers.push_back(i);
  }
  if (name) watch_name(*name, hearers, now);
}

bool Network::pass(int station, bool to_station, ByteView frame, Time now) {
  const std::vector<Time> delays = cable_(station, to_station);
  for (const Time delay : delays) {
    if (delay == Time()) {
      arrive(station, to_station, frame, now);
    } else if (travelling_.size() < most_travelling) {
      travelling_.insert({now + delay, {station, to_station, {frame.begin(), frame.end()}}});
    }
  }
  return !delays.empty();
}

void Network::arrive(int station, bool to_station, ByteView frame, Time now) {
  if (!to_station) {
    leaving_.emplace_back(frame.begin(), frame.end());
  } else if (std::optional<IoDevice>& device = nodes_[station].device) {
    Outbox out;
    device->receive(read_ethernet(frame).value(), now, out);
    settle(station, std::move(out), now);
  }
}

void Network::poll(Time now) {
  while (!travelling_.empty() && travelling_.begin()->first <= now) {
    const auto entry = travelling_.extract(travelling_.begin());
    arrive(entry.mapped().station, entry.mapped().to_station, entry.mapped().frame, now);
  }
  for (int i = 0; i < std::ssize(nodes_); ++i) {
    if (now < nodes_[i].deadline) continue;
    Outbox out;
    nodes_[i].device.value().poll(now, out);
    settle(i, std::move(out), now);
  }
}

Time Network::deadline() const {
  Time first = travelling_.empty() ? never : travelling_.begin()->first;
  for (const Node& node : nodes_) first = std::min(first, node.deadline);
  return first;
}

// Takes in what a station has done.
void Network::settle(int station, Outbox out, Time now) {
  Node& node = nodes_[station];
  News& news = node.news;
  const std::optional<IoDevice>& device = node.device;
  node.deadline = device ? device->deadline() : never;
  if (device && device->state().setup.settings != node.setup.settings) {
    news.to_keep = node.setup.settings = device->state().setup.settings;
    add_some(news.confirmations, out.frames);
  }
  send(station, out.frames, now);

  const int connection = device ? device->connection() : 0;
  if (std::exchange(node.device_connection, connection) != connection) {
    news.connection = connection == 0 ? 0 : ++node.connections;
    news.images.clear();
    has_news_ = true;
  }
  const std::string_view state = device ? device->state_in_words() : "off";
  const bool signals = device && device->state().signal_until;
  // Only a telegram changes the name or the address.
  if (!out.telegrams.empty() || state != node.status.state || signals != node.status.signals) {
    const Settings& settings = device ? device->state().settings : node.setup.settings;
    news.status = node.status = {settings.name, suite_text(settings.ip), state, signals};
  }
  if (!out.images.empty() && !news.images.empty() && out.images.front() == news.images.back())
    out.images.clear();
  add_some(news.images, out.images);
  add_some(news.telegrams, out.telegrams);
  add_some(news.complaints, out.complaints);
  has_news_ =
      has_news_ || !news.images.empty() || !news.complaints.empty() || news.status || news.to_keep;
}

void Network::watch_name(std::string_view name, const std::vector<int>& hearers, Time now) {
  if (std::ranges::any_of(nodes_, [&](const Node& node) { return node.status.name == name; }))
    return;
  constexpr int unlike = 1000;
  std::optional<std::pair<int, int>> nearest;  // the distance and the station
  for (const int i : hearers) {
    const Node& node = nodes_[i];
    const std::pair candidate(name_distance(name, node.status.name).value_or(unlike), i);
    if (node.device && !node.device->has_controller())
      nearest = std::min(nearest.value_or(candidate), candidate);
  }
  if (!nearest) return;
  const NameWatch::Verdict verdict = names_.note(name, now);
  const std::string seen =
      fmt::format(R"(a PLC keeps asking for the station "{}", but this one is "{}")",
                  printable(name), nodes_[nearest->second].status.name);
  Outbox out;
  // A name that is unlike ours may well be another device's, so it is no finding.
  if (verdict == NameWatch::Verdict::newly_in_vain) out.tell({}, {}, {seen});
  if (verdict != NameWatch::Verdict::too_early && nearest->first != unlike)
    out.complaints.push_back({FindingKind::wrong_station_name,
                              seen + R"(; change the project, or the endpoint's "station")"});
  settle(nearest->second, std::move(out), now);
}

std::vector<News> Network::take_news() {
  has_news_ = false;
  std::vector<News> all;
  all.reserve(nodes_.size());
  for (Node& node : nodes_) all.push_back(std::exchange(node.news, {node.news.connection}));
  return all;
}

void Network::set_power(int station, bool on, Time now) {
  Node& node = nodes_[station];
  if (on && !node.device) node.device.emplace(node.setup, now);
  if (!on) node.device.reset();
  settle(station, {}, now);
}

void Network::set_input(int station, int connection, ByteView image) {
  Node& node = nodes_[station];
  if (node.device && connection == node.news.connection) node.device->set_input(image);
}

void Network::send(int station, const std::vector<Bytes>& frames, Time now) {
  for (const Bytes& frame : frames) pass(station, false, frame, now);
}

void Network::shut_down(Time now) {
  for (int i = 0; i < std::ssize(nodes_); ++i) {
    Outbox out;
    if (nodes_[i].device) nodes_[i].device->shut_down(out);
    settle(i, std::move(out), now);
  }
}

}  // namespace zonetwin::bus::profinet
