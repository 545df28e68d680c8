#include "bus_emulators/transport/packet_socket.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <linux/if_ether.h>
#include <net/if.h>
#include <netpacket/packet.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <array>
#include <cstring>

#include "bus_emulators/transport/transport.hpp"

namespace zonetwin::bus {
namespace {

std::string interface_names() {
  std::vector<std::string> names;
  struct if_nameindex* list = if_nameindex();
  for (const auto* one = list; one != nullptr && one->if_index != 0; ++one)
    names.emplace_back(one->if_name);
  if (list != nullptr) if_freenameindex(list);
  return fmt::format("{}", fmt::join(names, ", "));
}

[[noreturn]] void fail_to_open(const std::string& name, int error) {
  if (error != EPERM && error != EACCES)
    throw TransportError(
        fmt::format("cannot use the interface {}: {}", name, std::strerror(error)));
  std::error_code unknown;
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", unknown);
  throw TransportError(fmt::format(
      "a packet socket on {} needs CAP_NET_RAW; grant it with `sudo setcap cap_net_raw+ep {}`, or "
      "give a container `--cap-add NET_RAW`",
      name, unknown ? "zonetwin" : program.string()));
}

void attach(int socket, const std::string& name, int index) {
  ifreq request{};
  name.copy(request.ifr_name, IFNAMSIZ - 1);
  if (ioctl(socket, SIOCGIFFLAGS, &request) == 0 && (request.ifr_flags & IFF_UP) == 0)
    throw TransportError(
        fmt::format("the interface {0} is down; `sudo ip link set {0} up` mends that", name));
  const sockaddr_ll address{
      .sll_family = AF_PACKET, .sll_protocol = htons(ETH_P_ALL), .sll_ifindex = index};
  const packet_mreq all_frames{.mr_ifindex = index, .mr_type = PACKET_MR_PROMISC};
  if (bind(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 ||
      setsockopt(socket, SOL_PACKET, PACKET_ADD_MEMBERSHIP, &all_frames, sizeof all_frames) != 0)
    fail_to_open(name, errno);
  const int room = 1 << 21;  // the system may grant less
  setsockopt(socket, SOL_SOCKET, SO_RCVBUF, &room, sizeof room);
}

class LinuxPacketSocket : public PacketSocket {
 public:
  explicit LinuxPacketSocket(const std::string& name) : name_(name), index_(find_interface()) {
    if (index_ == 0) {
      throw TransportError(
          fmt::format("there is no interface \"{0}\"; take one of {1}, which `ip -brief link` "
                      "describes, or make "
                      "a virtual cable with `sudo ip link add {0} up type veth peer name plc0`",
                      name, interface_names()));
    }
    // It takes no frames until it is bound to the one interface.
    socket_ = socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (socket_ < 0) fail_to_open(name, errno);
    try {
      attach(socket_, name, index_);
      alarm_ = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
      if (alarm_ < 0) fail_to_open(name, errno);
    } catch (const TransportError&) {
      close(socket_);
      throw;
    }
  }
  LinuxPacketSocket(const LinuxPacketSocket&) = delete;
  LinuxPacketSocket& operator=(const LinuxPacketSocket&) = delete;
  ~LinuxPacketSocket() override {
    close(socket_);
    close(alarm_);
  }

  void keep_time_closely() override { prctl(PR_SET_TIMERSLACK, 1UL); }

  void wait(Time until) override {
    if (is_lost_) attach_again();
    const Time longest = is_lost_ ? std::chrono::milliseconds(100) : std::chrono::hours(1);
    const Time left = std::clamp(until - wall_time(), Time(), longest);
    const timespec timeout{left.count() / std::nano::den, left.count() % std::nano::den};
    std::array<pollfd, 2> sources{{{socket_, POLLIN}, {alarm_, POLLIN}}};
    ppoll(sources.data(), sources.size(), &timeout, nullptr);
    eventfd_t wakes = 0;
    if (sources[1].revents != 0) eventfd_read(alarm_, &wakes);
  }

  void wake() override { eventfd_write(alarm_, 1); }

  std::optional<ByteView> receive() override {
    const ssize_t size = recv(socket_, buffer_.data(), buffer_.size(), 0);
    if (size >= 0) return ByteView(buffer_).first(size);
    is_lost_ = is_lost_ || errno != EAGAIN;
    return std::nullopt;
  }

  void send(ByteView frame) override {
    if (::send(socket_, frame.data(), frame.size(), 0) < 0 && (errno == ENETDOWN || errno == ENXIO))
      is_lost_ = true;
  }

 private:
  int find_interface() const { return static_cast<int>(if_nametoindex(name_.c_str())); }

  // An adapter that is plugged in again is another interface of the same name.
  void attach_again() {
    index_ = find_interface();
    try {
      if (index_ != 0) attach(socket_, name_, index_);
      is_lost_ = index_ == 0;
    } catch (const TransportError&) {
      // It is not up yet.
    }
  }

  std::string name_;
  int index_;
  bool is_lost_ = false;
  int socket_ = -1;
  int alarm_ = -1;
  std::array<std::uint8_t, 2048> buffer_{};
};

}  // namespace

std::unique_ptr<PacketSocket> open_packet_socket(const std::string& interface_name) {
  return std::make_unique<LinuxPacketSocket>(interface_name);
}

}  // namespace zonetwin::bus
