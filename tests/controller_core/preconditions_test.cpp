// What a controller does with a zone or a parameter that it does not have.
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "sim/rail/device/models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rigs.hpp"

namespace zonetwin::test {
namespace {

template <class Call>
bool aborts(Call call) {
  const pid_t child = fork();
  if (child == 0) {
    std::signal(SIGABRT, SIG_DFL);
    close(STDERR_FILENO);
    call();
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT;
}

}  // namespace

TEST_CASE("a zone that a controller has no room for is refused, or ends the program") {
  const core::Profile& model = sim::find_model("fp08");
  core::Controller device = starter_rail(model).devices.front().controller;
  const core::Parameter& setpoint = *model.find(core::Scope::zone, "SET");
  const core::Parameter& enable = *model.find(core::Scope::device, "ENA");
  for (const int zone : {-1, 8, 1'000'000}) {
    CAPTURE(zone);
    CHECK(device.write(zone, setpoint, 100) == core::WriteResult::out_of_range);
    CHECK(aborts([&] { device.read(zone, setpoint); }));
    CHECK(aborts([&] { device.limits(zone, setpoint); }));
    CHECK(device.write(zone, enable, 0) == core::WriteResult::ok);
    CHECK(device.read(zone, enable) == 0);
  }
  CHECK_FALSE(aborts([&] { device.read(7, setpoint); }));

  const core::Parameter& foreign = *sim::find_model("fp1600").find(core::Scope::device, "REF");
  CHECK(device.write(0, foreign, 500) == core::WriteResult::out_of_range);
  CHECK(aborts([&] { device.read(0, foreign); }));
  CHECK(aborts([] { core::Controller(nullptr, 1, {}, {}); }));
}

}  // namespace zonetwin::test
