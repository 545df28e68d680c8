// A rail's endpoints, listening.
#pragma once

#include "sim/server/endpoint_options.hpp"
#include "sim/server/http/api.hpp"

namespace zonetwin::sim {

class OpenEndpoints {
 public:
  // Throws InputError, which names the endpoint that could not be opened.
  OpenEndpoints(boost::asio::io_context& loop, Bench& bench, Pacer& pacer,
                const EndpointOptions& options);

  // The JSON that tells clients where to connect.
  std::string ready_line() const;
  // Empty without HTTP.
  std::string page_address() const;
  // After the loop has stopped, so that requests that were never finished get their findings.
  void finish();

 private:
  void open_interface(boost::asio::io_context& loop, Bench& bench, const std::string& name);

  const Rail& rail_;
  std::optional<Api> api_;
  std::unique_ptr<Observer> frame_log_;
  std::unique_ptr<Observer> keeper_;
  std::string made_token_;
  std::vector<std::unique_ptr<bus::Responder>> responders_;
  std::vector<std::unique_ptr<bus::Transport>>
      transports_;  // in the rail's order; null for PROFINET
  std::map<std::string, std::unique_ptr<Observer>> interfaces_;
  std::vector<std::unique_ptr<Observer>> watchdogs_;
};

}  // namespace zonetwin::sim
