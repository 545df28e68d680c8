#include "sim/server/web/page_server.hpp"

#include <fmt/core.h>

#include <charconv>

#include "sim/rail/device/parameter_export.hpp"
#include "sim/server/web/assets.hpp"
#include "sim/server/web/page_json.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::size_t most_trend_zones = 16;

std::optional<Response> asset(std::string_view path) {
  if (!path.starts_with('/')) return std::nullopt;
  const std::span<const Asset> assets = page_assets();
  const Asset* found = find_named(assets, path == "/" ? "index.html" : path.substr(1));
  if (found == nullptr) return std::nullopt;
  const std::string_view type = found->name.ends_with(".js")    ? "text/javascript"
                                : found->name.ends_with(".css") ? "text/css"
                                : found->name.ends_with(".svg") ? "image/svg+xml"
                                                                : "text/html";
  return Response{200, std::string(bus::as_text(found->bytes)),
                  fmt::format("{}; charset=utf-8", type)};
}

std::int64_t parse_frame_number(std::string_view text) {
  std::int64_t number = -1;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, number).ptr != end || number < 0)
    throw InputError(fmt::format("after: {} is not a frame's number", in_quotes(text)));
  return number;
}

}  // namespace

PageServer::PageServer(Bench& bench) : twin_(bench.twin()), trends_(twin_), monitor_(twin_.rail()) {
  bench.watch(trends_);
  bench.watch(monitor_);
}

std::optional<Response> PageServer::get(const Request& request) {
  constexpr std::string_view devices_route = "/api/v1/devices/";
  const std::string path = request.path();
  if (path.starts_with(devices_route))
    return device(std::string_view(path).substr(devices_route.size()), request);
  if (path == "/api/v1/summary") return Response{200, summary_answer(twin_, monitor_)};
  if (path == "/api/v1/events") return Response{200, events_answer(twin_)};
  if (path == "/api/v1/faults") return Response{200, faults_answer(twin_)};
  if (path == "/api/v1/fault-kinds") return Response{200, fault_kinds_answer(twin_)};
  if (path == "/api/v1/frames") return frames(request);
  return asset(path);
}

std::optional<Response> PageServer::device(std::string_view path, const Request& request) {
  const std::string_view name = path.substr(0, path.find('/'));
  const std::string_view part = path.substr(name.size());
  const std::vector<Device>& devices = twin_.rail().devices;
  const Device* found = find_named(devices, name);
  if (found == nullptr) return error_response(404, unknown("device", name, names_of(devices)));
  const auto index = static_cast<int>(found - devices.data());
  const core::Controller& controller = twin_.devices()[index];
  if (part.empty()) return Response{200, device_answer(twin_, index)};
  if (part == "/model") return Response{200, model_answer(controller)};
  if (part == "/parameters") return Response{200, parameters_answer(controller)};
  if (part == "/parameters.csv")
    return Response{200, export_parameters(controller), "text/csv; charset=utf-8"};
  if (part == "/trend") return trend(index, request);
  return std::nullopt;
}

Response PageServer::trend(int device, const Request& request) {
  const std::vector<int> zones = parse_numbers(request.query("zones").value_or("1"),
                                               twin_.devices()[device].zone_count(), "zone");
  if (zones.size() > most_trend_zones) {
    throw InputError(
        fmt::format("a trend has up to {} zones, not {}", most_trend_zones, zones.size()));
  }
  const std::optional<std::string> span = request.query("span");
  const Ticks ticks = span ? parse_ticks(*span) : twin_.now();
  return {200, trend_answer(trends_.curves(twin_, device, zones, ticks), zones)};
}

Response PageServer::frames(const Request& request) const {
  std::optional<int> endpoint;
  if (const std::optional<std::string> name = request.query("endpoint")) {
    const std::vector<Endpoint>& endpoints = twin_.rail().endpoints;
    const Endpoint* found = find_named(endpoints, *name);
    if (found == nullptr) throw InputError(unknown("endpoint", *name, names_of(endpoints)));
    endpoint = static_cast<int>(found - endpoints.data());
  }
  const std::int64_t after = parse_frame_number(request.query("after").value_or("0"));
  return {200, frames_answer(twin_, monitor_, after, endpoint)};
}

}  // namespace zonetwin::sim
