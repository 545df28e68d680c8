// A pseudo-terminal that clients open as if it were a serial port.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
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
        slave_(loop),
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
    // Only through this can we free the terminal of a client that took it exclusively.
    slave_.assign(checked(::open(terminal_.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)));
    checked(inotify_add_watch(openings_.native_handle(), terminal_.c_str(), IN_MODIFY | IN_CLOSE));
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
    await(master_);
    await(openings_);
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

  void await(asio::posix::stream_descriptor& source) {
    source.async_wait(asio::posix::stream_descriptor::wait_read,
                      [this, &source](const ErrorCode& error) {
                        if (error) return;
                        notice_clients();
                        read_once();
                        await(source);
                      });
  }

  bool read_once() {
    const ssize_t size = ::read(master_.native_handle(), buffer_.data(), buffer_.size());
    if (size <= 0) return false;
    unsettle();
    take_stream({buffer_.data(), static_cast<std::size_t>(size)});
    return true;
  }

  // This comes before every read, so that no reply is made and then dropped for an earlier close.
  void notice_clients() {
    bool closed = false;
    bool written_before = false;
    bool written_since = false;
    inotify_event event{};
    while (::read(openings_.native_handle(), &event, sizeof event) == sizeof event) {
      const bool closes = (event.mask & IN_CLOSE) != 0;
      closed |= closes;
      written_before |= closes && written_since;
      written_since = !closes;
    }
    if (!closed) return;
    tcflush(slave_.native_handle(), TCIFLUSH);  // what the last client did not read
    ioctl(slave_.native_handle(), TIOCNXCL);
    // Its last requests still run.
    muted_ = true;
    while (written_before && !written_since && read_once()) {
    }
    end_stream();
    muted_ = false;
    reset();
    unsettle();
  }

  void send(ByteView bytes, const Peer& /*peer*/) override {
    // With the buffer of a client that never reads full, a reply is lost.
    [[maybe_unused]] const ssize_t sent =
        muted_ ? 0 : ::write(master_.native_handle(), bytes.data(), bytes.size());
  }

  asio::posix::stream_descriptor master_;
  asio::posix::stream_descriptor slave_;
  asio::posix::stream_descriptor openings_;
  fs::path terminal_;
  fs::path link_;
  speed_t odd_speed_ = B75;
  bool muted_ = false;
  std::array<std::uint8_t, 1024> buffer_{};
};

}  // namespace

std::unique_ptr<Transport> open_pty(asio::io_context& loop, const TransportSpec& spec,
                                    Responder& responder) {
  return std::make_unique<SingleChannel<PtyChannel>>(loop, spec, responder);
}

}  // namespace zonetwin::bus
