#include "sim/io/platform/process.hpp"

#include <fcntl.h>
#include <io.h>
#include <winsock2.h>
#include <ws2tcpip.h>
// After windows.h, which those bring.
#include <mmsystem.h>
#include <shellapi.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <future>
#include <thread>

namespace zonetwin::sim::platform {
namespace {

// The console outlives us, so it gets its settings back.
class Utf8Console {
 public:
  Utf8Console() {
    SetConsoleOutputCP(CP_UTF8);
    if (GetConsoleMode(log_, &mode_) != 0)
      SetConsoleMode(log_, mode_ | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
  }
  ~Utf8Console() {
    SetConsoleOutputCP(code_page_);
    if (mode_ != 0) SetConsoleMode(log_, mode_);
  }

 private:
  UINT code_page_ = GetConsoleOutputCP();
  HANDLE log_ = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode_ = 0;
};

// While text is selected, a console blocks whoever writes to it, and the buses would stand still.
class NoSelectionByClick {
 public:
  NoSelectionByClick() {
    if (GetConsoleMode(keys_, &mode_) == 0) return;
    SetConsoleMode(keys_, (mode_ | ENABLE_EXTENDED_FLAGS) &
                              ~DWORD{ENABLE_QUICK_EDIT_MODE | ENABLE_MOUSE_INPUT});
  }
  ~NoSelectionByClick() {
    if (mode_ != 0) SetConsoleMode(keys_, mode_);
  }

 private:
  HANDLE keys_ = GetStdHandle(STD_INPUT_HANDLE);
  DWORD mode_ = 0;
};

// Windows ends the process as soon as this returns from the closing of its window.
BOOL WINAPI stop_before_closing(DWORD event) {
  if (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT) return FALSE;
  std::raise(SIGTERM);
  Sleep(INFINITE);
  return TRUE;
}

}  // namespace

std::vector<std::string> start_process(int /*argc*/, char** /*argv*/) {
  static const Utf8Console console;
  for (std::FILE* stream : {stdout, stderr}) _setmode(_fileno(stream), O_BINARY);
  // `argv` has lost every letter that the system's code page lacks.
  int count = 0;
  const std::unique_ptr<wchar_t*, decltype(&LocalFree)> wide(
      CommandLineToArgvW(GetCommandLineW(), &count), LocalFree);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i)
    arguments.push_back(std::filesystem::path(wide.get()[i]).string());
  return arguments;
}

bool has_double_clicks() { return true; }

void prepare_to_serve() {
  timeBeginPeriod(1);  // or no timer is finer than 16 ms
  // Windows 11 would take that back while our window is hidden.
  PROCESS_POWER_THROTTLING_STATE never{PROCESS_POWER_THROTTLING_CURRENT_VERSION,
                                       PROCESS_POWER_THROTTLING_IGNORE_TIMER_RESOLUTION, 0};
  SetProcessInformation(GetCurrentProcess(), ProcessPowerThrottling, &never, sizeof never);
  static const NoSelectionByClick console;
  SetConsoleCtrlHandler(stop_before_closing, TRUE);
}

std::vector<int> stop_signals() { return {SIGINT, SIGTERM, SIGBREAK}; }

bool standard_error_is_terminal() {
  DWORD mode = 0;
  return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) != 0;
}

// Windows cannot tell whether a pipe has room, so another thread takes the risk of waiting.
bool write_standard_error(std::string_view text, int patience_ms) {
  static std::future<void> last;
  const auto has_ended = [&] {
    return !last.valid() ||
           last.wait_for(std::chrono::milliseconds(patience_ms)) == std::future_status::ready;
  };
  if (!has_ended()) return false;
  std::packaged_task<void()> task([line = std::string(text)] {
    DWORD written = 0;
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), line.data(), line.size(), &written, nullptr);
  });
  if (GetFileType(GetStdHandle(STD_ERROR_HANDLE)) != FILE_TYPE_PIPE) {
    task();
    return true;
  }
  last = task.get_future();
  std::thread(std::move(task)).detach();
  patience_ms = std::max(patience_ms, 10);
  return has_ended();
}

std::string machine_name() {
  std::array<char, 256> name{};
  DWORD size = name.size();
  GetComputerNameExA(ComputerNameDnsHostname, name.data(), &size);
  return name.data();
}

bool is_ip_address(const std::string& host) {
  in6_addr parsed{};
  return inet_pton(AF_INET, host.c_str(), &parsed) == 1 ||
         inet_pton(AF_INET6, host.c_str(), &parsed) == 1;
}

}  // namespace zonetwin::sim::platform
