#include "thermal_model/fit/search/mismatch.hpp"

#include <algorithm>
#include <cmath>

#include "thermal_model/fit/replay.hpp"
#include "thermal_model/fit/search/ripple.hpp"

namespace zonetwin::thermal {
namespace {

// The work of one evaluation: bins of all zones together, and the range for one zone.
constexpr int total_bins = 5000;
constexpr int least_bins = 400;
constexpr int most_bins = 2500;
constexpr int most_steps_per_bin = 4;
constexpr double least_steps = 500;
// It errs by some thousandths in the fastest flows.
constexpr double coarse_share = 0.1;
constexpr std::size_t most_body_steps = 60'000;

void move_to(Network& network, const PlantSpec& plant, std::span<const double> reading_c) {
  for (std::size_t i = 0; i < reading_c.size(); ++i) {
    const double by_k = reading_c[i] - plant.loads[i].sensor.offset_k - network.sensor_c()[i];
    if (std::isnan(by_k)) continue;
    network.set_temperatures(i, network.heater_c()[i] + by_k, network.mass_c()[i] + by_k,
                             network.sensor_c()[i] + by_k);
  }
}

}  // namespace

LogMismatch::LogMismatch(const Recording& recording, bool resume_after_gaps)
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
    levels_.insert(levels_.end(), outputs.levels().begin(), outputs.levels().end());
  }
  int steps_per_bin = (steps + bins - 1) / bins;
  // Whole cycles in each bin take their ripple out.
  if (const std::optional<double> cycle_s = unlogged_cycle_s(recording)) {
    const auto cycles = [&] { return steps_per_bin * step_s_ / *cycle_s; };
    while (std::abs(cycles() - std::max(std::round(cycles()), 1.0)) > 0.03 && cycles() < 4)
      ++steps_per_bin;
  }
  pool(recording, steps_per_bin);
  if (!resume_after_gaps) return;
  for (const std::size_t row : recording.rows_after_gaps()) add_gap(recording, row);
}

// The outputs after the gap are drawn back into it, so that the lags have settled on them.
void LogMismatch::add_gap(const Recording& recording, std::size_t row) {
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

std::size_t LogMismatch::step_of(double time_s) const {
  return std::min(static_cast<std::size_t>(time_s / step_s_), bin_of_step_.size() - 1);
}

void LogMismatch::pool(const Recording& recording, int steps_per_bin) {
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

void LogMismatch::evaluate(const PlantSpec& plant, double output_lead_s, std::span<double> errors,
                           int stride) const {
  // A search passes through plants that are far stiffer than any machine.
  const int affordable = static_cast<int>(most_body_steps / heating_.size());
  Network network =
      network_of(plant, step_s_, {coarse_share, std::clamp(affordable, 4, Substeps().most)});
  const std::span<const double> sensor_c = network.sensor_c();
  std::vector<double> heater_w(zones_), cooling(zones_);
  const auto steps_ahead = static_cast<std::size_t>(output_lead_s / step_s_);
  const double further = output_lead_s / step_s_ - static_cast<double>(steps_ahead);
  std::vector<double> sum_c(measured_.size());
  const auto inputs = static_cast<int>(plant.process.size());
  auto gap = gaps_.begin();
  for (std::size_t step = 0; step < bin_of_step_.size(); ++step) {
    if (gap != gaps_.end() && gap->step == step) move_to(network, plant, (gap++)->reading_c);
    const std::size_t at = step * zones_;
    const std::size_t ahead = std::min(step + steps_ahead, bin_of_step_.size() - 1);
    const std::size_t beyond = std::min(ahead + 1, bin_of_step_.size() - 1);
    const auto led = [&](const std::vector<double>& values, int count, int i) {
      return values[ahead * count + i] +
             further * (values[beyond * count + i] - values[ahead * count + i]);
    };
    // A step without rows has no weight, so any bin will do.
    double* sums = &sum_c[std::max(bin_of_step_[step], 0) * zones_];
    for (int i = 0; i < zones_; ++i) {
      sums[i] += weights_[at + i].before * sensor_c[i];
      heater_w[i] = led(heating_, zones_, i) * plant.loads[i].heater_w;
      cooling[i] = led(cooling_, zones_, i);
    }
    for (int i = 0; i < inputs; ++i) network.set_level(i, led(levels_, inputs, i));
    network.step(heater_w, cooling);
    for (int i = 0; i < zones_; ++i) sums[i] += weights_[at + i].after * sensor_c[i];
  }
  for (int i = 0; i < zones_; ++i) {
    for (int bin = 0; bin < bins_; ++bin) {
      const Bin& measured = measured_[bin * zones_ + i];
      const double error_k = sum_c[bin * zones_ + i] - measured.sum_c +
                             measured.readings * plant.loads[i].sensor.offset_k;
      errors[i * stride + bin] = error_k / std::sqrt(std::max(measured.readings, 1.0));
    }
  }
}

Mismatch::Mismatch(std::span<const Recording> logs, bool resume_after_gaps)
    : zones_(logs.front().zone_count()), swing_k_(zones_) {
  for (const Recording& log : logs) {
    bins_ += logs_.emplace_back(log, resume_after_gaps).bins();
    duration_s_ = std::max(duration_s_, logs_.back().duration_s());
    for (int i = 0; i < zones_; ++i)
      swing_k_[i] = std::max(swing_k_[i], log.zones[i].highest_c() - log.zones[i].lowest_c());
  }
}

void Mismatch::evaluate(const Unknowns& unknowns, std::span<const double> values,
                        std::span<double> errors) const {
  for (int log = 0; log < std::ssize(logs_); ++log) {
    logs_[log].evaluate(unknowns.plant(values, log), unknowns.output_lead_s(values), errors, bins_);
    errors = errors.subspan(logs_[log].bins());
  }
}

}  // namespace zonetwin::thermal
