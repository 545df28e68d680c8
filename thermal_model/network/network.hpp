// Heat flow through coupled bodies, in fixed steps.
//
// Each body is stepped exactly. What flows between bodies, into coolers, by production and by
// radiation is taken at the extrapolated middle of the step, which is second order and conserves
// energy. Tight couplings get up to 64 sub-steps; one that is tighter still is weakened to what
// stays stable. So any positive values are stable, and the cost is linear in bodies plus couplings.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "thermal_model/network/body.hpp"
#include "thermal_model/network/delay_line.hpp"
#include "thermal_model/network/process.hpp"
#include "thermal_model/network/shared_supply.hpp"
#include "thermal_model/per_load.hpp"

namespace zonetwin::thermal {

struct Substeps {
  double share = 0.008;  // of a temperature difference, that the flows may level out in one
  int most = 64;
};

class Network {
 public:
  Network(std::span<const Body> bodies, std::span<const Coupling> couplings, double ambient_c,
          double step_s, std::span<const ProcessInput> process = {}, Substeps substeps = {});

  // `heater_w` and `cooler_share` (0 to 1) hold one mean value per body for this step.
  void step(std::span<const double> heater_w, std::span<const double> cooler_share);

  double ambient_c() const { return ambient_c_; }
  void set_ambient_c(double ambient_c) { ambient_c_ = ambient_c; }
  // Takes heat out of a mass, as cold material does: never below ambient.
  void set_draw_w(int body, double draw_w);
  // How strongly a process input acts, up to its `max`. It is 0 at first, and does not repeat.
  void set_level(int input, double level) { levels_[input] = level; }
  void set_temperatures(int body, double heater_c, double mass_c, double sensor_c);

  std::span<const double> heater_c() const { return heater_c_; }
  std::span<const double> mass_c() const { return mass_c_; }
  std::span<const double> sensor_c() const { return sensor_c_; }

 private:
  void weaken_for_stability();
  void lay_out_as_chain();
  void gather_flows(std::span<const double> cooler_share);
  void add_nonlinear_flows();
  void add_process_flows();
  PerLoad<double> total_conductances() const;
  void advance_bodies(const double* heater_w);

  // One vector per quantity, so that the loops over bodies vectorise.
  PerLoad<double> heater_c_, mass_c_, sensor_c_, mass_change_k_;
  PerLoad<double> increments_;  // by row, column and body
  PerLoad<double> cooler_w_per_k_, radiation_m2_, draw_w_, stable_w_per_k_;
  PerLoad<double> middle_c_;  // with a spare body at each end
  PerLoad<double> flow_w_, delayed_w_;
  // Where only neighbours are coupled, the first takes the place of the second: for each body, its
  // link to the one before it.
  PerLoad<double> chain_w_per_k_;
  std::vector<Coupling> couplings_;
  std::vector<std::pair<int, DelayLine>> delays_;
  std::vector<ProcessInput> process_;
  std::vector<double> levels_;
  SharedSupply supply_;
  double ambient_c_;
  int substeps_ = 1;
  bool nonlinear_ = false;
};

}  // namespace zonetwin::thermal
