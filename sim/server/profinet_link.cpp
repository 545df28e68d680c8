#include "sim/server/profinet_link.hpp"

#include "bus_emulators/transport/asio.hpp"

namespace zonetwin::sim {
namespace {

// A flood of frames must not keep the stations from sending.
constexpr int frames_in_one_go = 128;

std::vector<bus::profinet::Setup> setups_of(const Rail& rail, const std::vector<int>& endpoints) {
  std::vector<bus::profinet::Setup> setups;
  setups.reserve(endpoints.size());
  for (const int endpoint : endpoints) setups.push_back(rail.endpoints[endpoint].profinet.value());
  return setups;
}

}  // namespace

ProfinetLink::ProfinetLink(boost::asio::io_context& loop, Bench& bench, std::vector<int> endpoints)
    : loop_(loop),
      bench_(bench),
      endpoints_(std::move(endpoints)),
      outages_(endpoints_.size()),
      connections_(endpoints_.size()),
      socket_(bus::open_packet_socket(
          bench.twin().rail().endpoints[endpoints_.front()].transport.interface_name)),
      network_(setups_of(bench.twin().rail(), endpoints_), [this](int station, bool to_station) {
        return cables_[station].pass_frame(to_station ? Direction::request : Direction::reply);
      }) {
  for (const int endpoint : endpoints_) cables_.push_back(bench.twin().link(endpoint));
  follow(bench.twin());
  bench.watch(*this);
  thread_ = std::thread([this] { run_bus(); });
}

ProfinetLink::~ProfinetLink() {
  {
    const std::lock_guard lock(mutex_);
    network_.shut_down(bus::wall_time());
    stopping_ = true;
  }
  socket_->wake();
  thread_.join();
}

void ProfinetLink::run_bus() {
  socket_->keep_time_closely();
  for (bool stops = false; !stops;) {
    std::unique_lock lock(mutex_);
    // Taken first: if this thread is held up now, a watchdog must not blame the PLC.
    const bus::Time now = bus::wall_time();
    for (int i = 0; i < frames_in_one_go && !stopping_; ++i) {
      const std::optional<bus::ByteView> frame = socket_->receive();
      if (!frame) break;
      network_.receive(*frame, now);
    }
    network_.poll(now);
    const std::vector<bus::Bytes> frames = network_.take_frames();
    const bus::Time deadline = network_.deadline();
    const bool asks = network_.has_news() && !std::exchange(delivery_is_due_, true);
    stops = stopping_;
    lock.unlock();
    for (const bus::Bytes& frame : frames) socket_->send(frame);
    if (asks) ask_for_delivery();
    if (!stops) socket_->wait(deadline);
  }
}

void ProfinetLink::ask_for_delivery() {
  bus::asio::post(loop_, [this] { deliver(); });
}

void ProfinetLink::deliver() {
  std::unique_lock lock(mutex_);
  delivery_is_due_ = false;
  const std::vector<bus::profinet::News> news = network_.take_news();
  lock.unlock();
  for (int station = 0; station < std::ssize(news); ++station) deliver(station, news[station]);
}

void ProfinetLink::deliver(int station, const bus::profinet::News& news) {
  const int endpoint = endpoints_[station];
  if (std::exchange(connections_[station], news.connection) != news.connection)
    bench_.set_connected(endpoint, false);
  bench_.set_connected(endpoint, news.connection != 0);
  for (const bus::Complaint& complaint : news.complaints) bench_.complain(endpoint, complaint);
  for (const bus::Telegram& telegram : news.telegrams)
    bench_.tell(&Observer::on_telegram, endpoint, telegram);
  if (news.status) bench_.tell(&Observer::on_status, endpoint, *news.status);
  if (news.to_keep) {
    bench_.tell(&Observer::on_station_settings, endpoint, *news.to_keep);
    const std::lock_guard lock(mutex_);
    network_.send(station, news.confirmations, bus::wall_time());
    socket_->wake();
  }
  for (const bus::Bytes& image : news.images) {
    const bus::Delivery reply = bench_.exchange(endpoint, image);
    if (reply.parts.empty()) continue;
    const std::lock_guard lock(mutex_);
    network_.set_input(station, news.connection, reply.parts.front());
  }
}

// Going back in time is no power cut, unless the device was off then.
void ProfinetLink::on_state_restored(const Twin& twin, bool /*from_start*/) {
  line_changes_ = -1;
  for (int station = 0; station < std::ssize(endpoints_); ++station)
    outages_[station] = twin.outages(endpoints_[station]);
}

void ProfinetLink::follow(const Twin& twin) {
  if (std::exchange(line_changes_, twin.line_changes()) == twin.line_changes()) return;
  const std::lock_guard lock(mutex_);
  const bus::Time now = bus::wall_time();
  for (int station = 0; station < std::ssize(endpoints_); ++station) {
    const int endpoint = endpoints_[station];
    cables_[station].set_faults(twin.link(endpoint).faults());
    if (std::exchange(outages_[station], twin.outages(endpoint)) != twin.outages(endpoint))
      network_.set_power(station, false, now);
    network_.set_power(station, twin.has_power(endpoint), now);
  }
  socket_->wake();
  if (!std::exchange(delivery_is_due_, true)) ask_for_delivery();
}

}  // namespace zonetwin::sim
