#include "thermal_model/fit/search/mismatch.hpp"

#include <algorithm>
#include <cmath>

#include "thermal_model/fit/replay.hpp"

namespace zonetwin::thermal {
namespace {

// The work of one evaluation: bins of all zones together, and the range for one zone.
constexpr int total_bins = 20'000;
constexpr int least_bins = 400;
constexpr int most_bins = 2500;
constexpr int most_steps_per_bin = 4;
constexpr double least_steps = 500;

void move_to(Network& network, const PlantSpec& plant, std::span<const double> reading_c) {
  for (std::size_t i = 0; i < reading_c.size(); ++i) {
    const double by_k = reading_c[i] - plant.loads[i].sensor.offset_k - network.sensor_c()[i];
    if (std::isnan(by_k)) continue;
    network.set_temperatures(i, network.heater_c()[i] + by_k, network.mass_c()[i] + by_k,
                             network.sensor_c()[i] + by_k);
  }
}

}  // namespace

Mismatch::Mismatch(const Recording& recording, bool resume_after_gaps)
    : zones_(recording.zone_count()), step_s_(recording.interval_s()) {
  const int bins = std::clamp(total_bins / zones_, least_bins, most_bins);
  // A whole multiple or fraction of the interval keeps an even log's rows on the steps.
  const double intervals = recording.duration_s() / step_s_;
  step_s_ *=
      std::ceil(intervals / (bins * most_steps_per_bin)) / std::ceil(least_steps / intervals);
  const int steps = std::ceil(recording.duration_s() / step_s_);
  bin_of_step_.assign(steps, -1);

  OutputSteps outputs(recording, step_s_);
  for (int step = 0; step < steps; ++step) {
    outputs.next();
    heating_.insert(heating_.end(), outputs.heating().begin(), outputs.heating().end());
    cooling_.insert(cooling_.end(), outputs.cooling().begin(), outputs.cooling().end());
  }
  pool(recording, (steps + bins - 1) / bins);
  if (!resume_after_gaps) return;
  for (const std::size_t row : recording.rows_after_gaps()) add_gap(recording, row);
}

// The outputs after the gap are drawn back into it, so that the lags have settled on them.
void Mismatch::add_gap(const Recording& recording, std::size_t row) {
  const std::size_t begin = step_of(recording.time_s[row - 1]) + 1;
  Gap gap{step_of(recording.time_s[row]), {}};
  if (gap.step < begin) return;
  for (int i = 0; i < zones_; ++i) {
    const ZoneRecord& zone = recording.zones[i];
    gap.reading_c.push_back(zone.temperature_c[row]);
    for (std::size_t step = begin; step <= gap.step; ++step) {
      heating_[step * zones_ + i] = std::max(zone.output[row], 0.0);
      cooling_[step * zones_ + i] = std::max(-zone.output[row], 0.0);
    }
  }
  gaps_.push_back(std::move(gap));
}

std::size_t Mismatch::step_of(double time_s) const {
  return std::min(static_cast<std::size_t>(time_s / step_s_), bin_of_step_.size() - 1);
}

void Mismatch::pool(const Recording& recording, int steps_per_bin) {
  weights_.resize(heating_.size());
  std::size_t bin_end = 0;
  for (std::size_t row = 0; row < recording.time_s.size(); ++row) {
    const std::size_t step = step_of(recording.time_s[row]);
    if (step >= bin_end) {
      bin_end = step + steps_per_bin;
      measured_.resize(++bins_ * zones_);
    }
    bin_of_step_[step] = bins_ - 1;
    const double after = recording.time_s[row] / step_s_ - step;
    for (int i = 0; i < zones_; ++i) {
      const double reading_c = recording.zones[i].temperature_c[row];
      if (std::isnan(reading_c)) continue;
      weights_[step * zones_ + i].before += 1 - after;
      weights_[step * zones_ + i].after += after;
      measured_[(bins_ - 1) * zones_ + i].readings += 1;
      measured_[(bins_ - 1) * zones_ + i].sum_c += reading_c;
    }
  }
}

void Mismatch::evaluate(const PlantSpec& plant, std::span<double> errors) const {
  Network network = network_of(plant, step_s_);
  const std::span<const double> sensor_c = network.sensor_c();
  std::vector<double> heater_w(zones_);
  std::vector<double> sum_c(measured_.size());
  auto gap = gaps_.begin();
  for (std::size_t step = 0; step < bin_of_step_.size(); ++step) {
    if (gap != gaps_.end() && gap->step == step) move_to(network, plant, (gap++)->reading_c);
    const std::size_t at = step * zones_;
    // A step without rows has no weight, so any bin will do.
    double* sums = &sum_c[std::max(bin_of_step_[step], 0) * zones_];
    for (int i = 0; i < zones_; ++i) {
      sums[i] += weights_[at + i].before * sensor_c[i];
      heater_w[i] = heating_[at + i] * plant.loads[i].heater_w;
    }
    network.step(heater_w, std::span(cooling_).subspan(at, zones_));
    for (int i = 0; i < zones_; ++i) sums[i] += weights_[at + i].after * sensor_c[i];
  }
  for (int i = 0; i < zones_; ++i) {
    for (int bin = 0; bin < bins_; ++bin) {
      const Bin& measured = measured_[bin * zones_ + i];
      const double error_k = sum_c[bin * zones_ + i] - measured.sum_c +
                             measured.readings * plant.loads[i].sensor.offset_k;
      errors[i * bins_ + bin] = error_k / std::sqrt(std::max(measured.readings, 1.0));
    }
  }
}

}  // namespace zonetwin::thermal
