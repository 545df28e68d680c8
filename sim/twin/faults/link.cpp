#include "sim/twin/faults/link.hpp"

#include <algorithm>

namespace zonetwin::sim {

using bus::Bytes;

bool Link::strikes(LinkFault fault, Direction way) {
  const Disturbance& disturbance = faults_[static_cast<int>(fault)];
  if (disturbance.probability == 0 ||
      (disturbance.direction != way && disturbance.direction != Direction::both))
    return false;
  return (fault == LinkFault::delay ? timing_ : fate_).chance(disturbance.probability);
}

bool Link::draws() const {
  if (medium_ == bus::Medium::ethernet) return has(LinkFault::freeze);
  constexpr std::array drawing{LinkFault::drop,  LinkFault::corrupt,   LinkFault::truncate,
                               LinkFault::split, LinkFault::duplicate, LinkFault::disconnect,
                               LinkFault::freeze};
  return std::ranges::any_of(drawing, [this](LinkFault fault) { return has(fault); });
}

int Link::delay_ms(Direction way) {
  const Disturbance& delay = faults_[static_cast<int>(LinkFault::delay)];
  return strikes(LinkFault::delay, way) ? delay.amount + timing_.between(0, delay.jitter_ms) : 0;
}

std::vector<Bytes> Link::disturb(Bytes bytes, Direction way) {
  if (bytes.empty() || strikes(LinkFault::drop, way)) return {};
  const auto inside = [&] { return fate_.between(1, static_cast<int>(bytes.size()) - 1); };
  if (strikes(LinkFault::corrupt, way)) {
    const int bit = fate_.between(0, 8 * static_cast<int>(bytes.size()) - 1);
    bytes[bit / 8] ^= 1U << (bit % 8);
  }
  if (bytes.size() > 1 && strikes(LinkFault::truncate, way)) bytes.resize(inside());
  std::vector<Bytes> parts;
  // A device joins the parts of a stream again, so only datagrams reach it split.
  if (bytes.size() > 1 && (medium_ == bus::Medium::udp || way == Direction::reply) &&
      strikes(LinkFault::split, way)) {
    const auto middle = bytes.begin() + inside();
    parts = {Bytes(bytes.begin(), middle), Bytes(middle, bytes.end())};
  } else {
    parts.push_back(std::move(bytes));
  }
  if (strikes(LinkFault::duplicate, way)) {
    const std::vector<Bytes> copy = parts;
    parts.insert(parts.end(), copy.begin(), copy.end());
  }
  return parts;
}

std::vector<bus::Time> Link::pass_frame(Direction way) {
  // A damaged frame fails its checksum, and so is lost too.
  if (has(LinkFault::cable_pulled) || strikes(LinkFault::drop, way) ||
      strikes(LinkFault::corrupt, way) || strikes(LinkFault::truncate, way) ||
      strikes(LinkFault::disconnect, way))
    return {};
  const bus::Time delay = std::chrono::milliseconds(delay_ms(way));
  return strikes(LinkFault::duplicate, way) ? std::vector{delay, delay} : std::vector{delay};
}

Bytes Link::ask(bus::ByteView arrived, bool is_intact, const Device& device) {
  // A frozen fieldbus goes on sending its last image; any other frozen line is silent.
  const bool unheard = strikes(LinkFault::freeze, Direction::request);
  const int code = strikes(LinkFault::exception, Direction::request)
                       ? faults_[static_cast<int>(LinkFault::exception)].amount
                       : 0;
  if (cargo_ == Cargo::framed_images)
    return device(
        {arrived, is_intact, code, {unheard, strikes(LinkFault::freeze, Direction::reply)}});
  Bytes reply = unheard ? Bytes() : device({arrived, is_intact, code});
  if (unheard || strikes(LinkFault::freeze, Direction::reply)) return last_image_;
  if (cargo_ == Cargo::images && !reply.empty()) last_image_ = reply;
  return reply;
}

bus::Delivery Link::carry(bus::ByteView request, const Device& device) {
  if (has(LinkFault::cable_pulled)) return {};
  if (medium_ == bus::Medium::ethernet) {
    Bytes reply = ask(request, true, device);
    return reply.empty() ? bus::Delivery() : bus::Delivery{{std::move(reply)}};
  }
  if (strikes(LinkFault::disconnect, Direction::request)) return {.hang_up = true};
  bus::Delivery delivery;
  for (const Bytes& arrived : disturb({request.begin(), request.end()}, Direction::request)) {
    Bytes reply = ask(arrived, std::ranges::equal(arrived, request), device);
    for (Bytes& part : disturb(std::move(reply), Direction::reply))
      delivery.parts.push_back(std::move(part));
    delivery.is_damaged = has(LinkFault::corrupt) || has(LinkFault::truncate);
  }
  if (strikes(LinkFault::disconnect, Direction::reply)) return {.hang_up = true};
  delivery.delay_ms = delay_ms(Direction::reply);
  if (delivery.parts.size() > 1)
    delivery.gap_ms = faults_[static_cast<int>(LinkFault::split)].amount;
  return delivery;
}

}  // namespace zonetwin::sim
