// A pseudo-terminal that clients open as if it were a serial port.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <tuple>

#include "bus_emulators/transport/channel.hpp"
#include "bus_emulators/transport/media.hpp"
// After our header, which makes this one compile.
#include <boost/asio/posix/stream_descriptor.hpp>

namespace zonetwin::bus {
namespace {

namespace fs = std::filesystem;

int checked(int result) {
  if (result >= 0) return result;
  throw TransportError(fmt::format("cannot make a pseudo-terminal: {}", std::strerror(errno)));
}

// A link that a killed twin left points at no terminal, or at one that was made after it.
bool is_stale_link(const fs::path& link, const fs::path& own_terminal) {
  std::error_code not_a_link;
  const fs::path target = fs::read_symlink(link, not_a_link);
  struct stat made {};
  struct stat terminal {};
  if (not_a_link || lstat(link.c_str(), &made) != 0) return false;
  if (target == own_terminal || stat(link.c_str(), &terminal) != 0) return true;
  return target.parent_path() == own_terminal.parent_path() &&
         std::tie(terminal.st_ctim.tv_sec, terminal.st_ctim.tv_nsec) >
             std::tie(made.st_mtim.tv_sec, made.st_mtim.tv_nsec);
}

class PtyChannel : public Channel {
 public:
  PtyChannel(asio::io_context& loop, TransportSpec& spec, Responder& responder)
      : Channel(loop, spec, responder),
        master_(loop, checked(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC))),
        openings_(loop, checked(inotify_init1(IN_NONBLOCK | IN_CLOEXEC))) {
    const int master = master_.native_handle();
    checked(grantpt(master));
    checked(unlockpt(master));
    terminal_ = ptsname(master);
    termios line{};
    checked(tcgetattr(master, &line));
    cfmakeraw(&line);
    checked(tcsetattr(master, TCSANOW, &line));
    unsettle();
    checked(inotify_add_watch(openings_.native_handle(), terminal_.c_str(), IN_OPEN));
    if (spec.path.empty()) {
      spec.path = terminal_;
    } else {
      make_link(spec.path);
    }
  }

  ~PtyChannel() override {
    std::error_code gone;
    if (fs::read_symlink(link_, gone) == terminal_) fs::remove(link_, gone);
  }

  void start() {
    master_.async_read_some(asio::buffer(buffer_),
                            [this](const ErrorCode& error, std::size_t size) {
                              if (error == asio::error::operation_aborted) return;
                              has_client_ = !error;
                              if (error) return await_client();
                              unsettle();
                              take_stream({buffer_.data(), size});
                              start();
                            });
  }

 private:
  void make_link(const fs::path& link) {
    std::error_code error;
    if (is_stale_link(link, terminal_)) fs::remove(link, error);
    fs::create_symlink(terminal_, link, error);
    if (error) {
      throw TransportError(
          fmt::format("cannot make the link {}: {}; if another twin runs, stop it, or else choose "
                      "another \"link\"",
                      link.string(), error.message()));
    }
    link_ = link;
  }

  // A pseudo-terminal drops parity, and the C library fails a tcsetattr that asks for parity and
  // changes nothing else. So the speed, which means nothing here, is kept at one that nobody asks
  // for.
  void unsettle() {
    termios line{};
    if (tcgetattr(master_.native_handle(), &line) != 0) return;
    const speed_t speed = cfgetospeed(&line);
    if (speed == B50 || speed == B75) return;
    odd_speed_ = odd_speed_ == B50 ? B75 : B50;
    cfsetspeed(&line, odd_speed_);
    tcsetattr(master_.native_handle(), TCSANOW, &line);
  }

  // Reads fail at once while no client has the terminal open, so this waits for one to open it.
  void await_client() {
    reset();
    unsettle();
    if (std::exchange(replied_, false)) {
      const int terminal = open(terminal_.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK);
      tcflush(terminal, TCIFLUSH);  // what the last client did not read
      ::close(terminal);
    }
    openings_.async_read_some(asio::buffer(buffer_), [this](const ErrorCode& error, std::size_t) {
      if (!error) start();
    });
  }

  void send(ByteView bytes, const Peer& /*peer*/) override {
    // With nobody listening, or with the buffer of a client that never reads full, a reply is lost.
    if (has_client_ && ::write(master_.native_handle(), bytes.data(), bytes.size()) > 0)
      replied_ = true;
  }

  asio::posix::stream_descriptor master_;
  asio::posix::stream_descriptor openings_;
  fs::path terminal_;
  fs::path link_;
  speed_t odd_speed_ = B75;
  bool has_client_ = false;
  bool replied_ = false;
  std::array<std::uint8_t, 1024> buffer_{};
};

}  // namespace

std::unique_ptr<Transport> open_pty(asio::io_context& loop, const TransportSpec& spec,
                                    Responder& responder) {
  return std::make_unique<SingleChannel<PtyChannel>>(loop, spec, responder);
}

}  // namespace zonetwin::bus
