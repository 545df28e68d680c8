#include "sim/simulation.hpp"

#include <fmt/core.h>

#include "sim/io/text_file.hpp"
#include "sim/scenario/steps/player.hpp"
#include "sim/scenario/steps/script_reader.hpp"

namespace zonetwin::sim {
namespace {

std::shared_ptr<const Document> parse(std::string_view text, const std::string& name) {
  return std::make_shared<const Document>(decode_text(std::string(text), name), name);
}

std::unique_ptr<Bench> make_bench(Rail rail, std::uint64_t seed) {
  return std::make_unique<Bench>(std::make_shared<const Rail>(std::move(rail)), seed);
}

}  // namespace

Simulation Simulation::from_file(const std::filesystem::path& rail, std::uint64_t seed) {
  return Simulation(make_bench(read_rail_file(rail), seed));
}

Simulation Simulation::from_text(std::string_view rail, std::uint64_t seed) {
  return Simulation(make_bench(read_rail(parse(rail, "rail")->root()), seed));
}

Simulation::Simulation(std::unique_ptr<Bench> bench) : bench_(std::move(bench)) {}
Simulation::Simulation(const Simulation& other) : bench_(std::make_unique<Bench>(*other.bench_)) {}
Simulation::~Simulation() = default;

Simulation& Simulation::operator=(const Simulation& other) {
  if (this != &other) *bench_ = *other.bench_;
  return *this;
}

void Simulation::step(std::int64_t ticks) {
  for (; ticks > 0; --ticks) bench_->tick();
}

Simulation::Verdict Simulation::play(std::string_view steps) {
  const auto document = parse(steps, "steps");
  Player player(read_script(document, document->root(), *bench_), *bench_);
  while (!player.advance()) bench_->tick();
  const std::optional<Failure>& failure = player.failure();
  return failure ? Verdict{false, report(*failure)} : Verdict{};
}

std::map<std::string, double> Simulation::values(std::string_view path) const {
  std::map<std::string, double> found;
  for (const Value& value : find_values(bench_->twin(), path))
    found[value.path] = value.read(bench_->twin());
  return found;
}

double Simulation::value(std::string_view path) const {
  const std::map<std::string, double> found = values(path);
  if (found.size() > 1)
    throw InputError(fmt::format("{} names {} values, not one", in_quotes(path), found.size()));
  return found.begin()->second;
}

std::vector<std::uint8_t> Simulation::send(std::string_view endpoint,
                                           std::span<const std::uint8_t> request) {
  const std::vector<Endpoint>& endpoints = bench_->twin().rail().endpoints;
  const Endpoint* found = find_named(endpoints, endpoint);
  if (found == nullptr) throw InputError(unknown("endpoint", endpoint, names_of(endpoints)));
  if (!found->station) throw InputError(fmt::format("{} is no bus", in_quotes(endpoint)));
  const auto index = static_cast<int>(found - endpoints.data());
  return bench_->send({index, {request.begin(), request.end()}}).parts.front();
}

}  // namespace zonetwin::sim
