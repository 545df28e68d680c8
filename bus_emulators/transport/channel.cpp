#include "bus_emulators/transport/channel.hpp"

#include <algorithm>

namespace zonetwin::bus {
namespace {

using std::chrono::milliseconds;

// A client that floods a slow line loses requests, as it would on a wire.
constexpr std::size_t max_jobs = 1024;
// Longer than a USB adapter leaves between the parts of a frame.
constexpr int pause_ms = 25;

Bytes joined(const std::vector<Bytes>& parts) {
  Bytes whole;
  for (const Bytes& part : parts) append(whole, part);
  return whole;
}

}  // namespace

Channel::Channel(asio::io_context& loop, const TransportSpec& spec, Responder& responder)
    : responder_(responder), framer_(responder.framing()), rest_timer_(loop), timer_(loop) {
  if (spec.may_echo || spec.echo) echo_.emplace(spec.echo, responder.framing().image_size != 0);
  const int bits = 1 + 8 + (spec.parity == Parity::none ? 0 : 1) + spec.stop_bits;
  if (spec.pace) byte_time_ = Clock::duration(std::chrono::seconds(bits)) / spec.baud;
  if (spec.pace || spec.medium == Medium::serial)
    bit_time_ = Clock::duration(std::chrono::seconds(1)) / spec.baud;
}

void Channel::take_stream(ByteView bytes) {
  if (!echo_) return frame(bytes);
  const Bytes heard = echo_->filter(bytes);
  if (echo_->take_discovery()) responder_.note_echo();
  frame(heard);
}

void Channel::frame(ByteView bytes) {
  framer_.feed(bytes);
  while (const auto piece = framer_.next()) submit(*piece, {});
  watch_rest();
}

// Bytes that never become a request would otherwise get no finding. They stay in the framer.
void Channel::watch_rest() {
  const bool has_rest = !framer_.rest().empty();
  if (!has_rest && std::exchange(watches_rest_, false)) rest_timer_.cancel();
  if (!has_rest) return;
  watches_rest_ = true;
  rest_since_ = Clock::now();
  rest_timer_.expires_after(
      milliseconds(framer_.has_broken_frame() ? pause_ms : responder_.framing().patience_ms));
  rest_timer_.async_wait([weak = weak_from_this()](const ErrorCode& cancelled) {
    const auto self = weak.lock();
    if (!cancelled && self && self->rest_timer_.expiry() <= Clock::now()) self->take_pause();
  });
}

void Channel::take_pause() {
  if (!framer_.has_broken_frame()) return end_stream();
  if (const ByteView broken = framer_.skip_broken_frame(); !broken.empty()) submit(broken, {});
  frame({});
}

void Channel::end_stream() {
  if (const auto rest = framer_.show_rest()) submit(*rest, {});
}

void Channel::finish() {
  // A request that is still arriving is no mistake.
  if (Clock::now() - rest_since_ < milliseconds(4 * pause_ms)) return;
  if (const auto rest = framer_.show_rest()) responder_.respond(*rest);
}

void Channel::take_datagram(ByteView bytes, const Peer& peer) {
  for (const Bytes& piece : cut_all(responder_.framing(), bytes, true)) submit(piece, peer);
}

void Channel::reset() {
  framer_ = Framer(responder_.framing());
  if (echo_) echo_->release();
  std::erase_if(jobs_,
                [](const auto& job) { return job.second.kind > Job::Kind::respond_to_nobody; });
  for (auto& job : jobs_) job.second.kind = Job::Kind::respond_to_nobody;
  last_reply_ = {};
}

void Channel::submit(ByteView piece, const Peer& peer) {
  if (jobs_.size() >= max_jobs) return;
  const milliseconds delay(responder_.request_delay_ms());
  if (delay.count() == 0 && jobs_.empty()) return respond(piece, peer);
  queue(last_request_, delay, {Job::Kind::respond, {piece.begin(), piece.end()}, peer});
}

void Channel::respond(ByteView piece, const Peer& peer) {
  Delivery delivery = responder_.respond(piece);
  bool is_telling = delivery.parts.size() == 1 && !delivery.is_damaged &&
                    !std::ranges::equal(piece, delivery.parts.front());
  if (echo_ && echo_->doubts(piece, joined(delivery.parts))) {
    // Longer than a USB adapter holds bytes back.
    constexpr int echo_wait_ms = 50;
    const auto half = piece.begin() + std::ssize(piece) / 2;
    delivery.parts = {Bytes(piece.begin(), half), Bytes(half, piece.end())};
    delivery.gap_ms = echo_wait_ms;
    is_telling = true;
  }
  const Clock::duration wait = milliseconds(delivery.delay_ms) + bit_time_ * delivery.wait_bits;
  if (wait.count() == 0 && delivery.gap_ms == 0 && byte_time_.count() == 0 && jobs_.empty()) {
    for (const Bytes& part : delivery.parts) transmit(part, peer, is_telling);
    if (delivery.hang_up) hang_up();
    return;
  }
  // Delays overlap, as they do in a network; but the line carries one byte at a time.
  last_reply_ = std::max(last_reply_, Clock::now() + wait);
  last_reply_ += byte_time_ * piece.size();
  for (std::size_t i = 0; i < delivery.parts.size(); ++i) {
    last_reply_ +=
        byte_time_ * delivery.parts[i].size() + milliseconds(i > 0 ? delivery.gap_ms : 0);
    queue(last_reply_, {},
          {is_telling && i == 0 ? Job::Kind::send : Job::Kind::send_repeat,
           std::move(delivery.parts[i]), peer});
  }
  if (delivery.hang_up) queue(last_reply_, {}, {Job::Kind::hang_up, {}, peer});
}

void Channel::transmit(ByteView bytes, const Peer& peer, bool is_telling) {
  if (echo_) echo_->note_sent(bytes, is_telling);
  send(bytes, peer);
}

void Channel::queue(Clock::time_point& last, Clock::duration delay, Job job) {
  last = std::max(last, Clock::now() + delay);
  const auto queued = jobs_.emplace(last, std::move(job));
  if (queued == jobs_.begin()) arm();
}

void Channel::arm() {
  timer_.expires_at(jobs_.begin()->first);
  timer_.async_wait([self = shared_from_this()](const ErrorCode& cancelled) {
    if (!cancelled) self->run_due();
  });
}

void Channel::run_due() {
  while (!jobs_.empty() && jobs_.begin()->first <= Clock::now()) {
    const Job job = std::move(jobs_.extract(jobs_.begin()).mapped());
    switch (job.kind) {
      case Job::Kind::respond: respond(job.bytes, job.peer); break;
      case Job::Kind::respond_to_nobody: responder_.respond(job.bytes); break;
      case Job::Kind::send_repeat:
      case Job::Kind::send: transmit(job.bytes, job.peer, job.kind == Job::Kind::send); break;
      case Job::Kind::hang_up: hang_up(); break;
    }
  }
  if (!jobs_.empty()) arm();
}

}  // namespace zonetwin::bus
