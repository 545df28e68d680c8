// The web page and the routes under /api/v1. docs/openapi.json describes them.
#pragma once

#include <functional>

#include "sim/server/http/message.hpp"
#include "sim/server/pacer.hpp"

namespace zonetwin::sim {

class PageServer;

class Api {
 public:
  using Respond = std::function<void(Response)>;
  using Cancel = std::function<void()>;

  Api(Bench& bench, Pacer& pacer);
  ~Api();

  // Responds at once, or when the request's steps end; the result then gives them up.
  // A bad request gets 400, and has changed nothing.
  Cancel handle(Request request, const Respond& respond);

 private:
  std::optional<Pacer::Ticket> serve(Request& request, const Respond& respond);
  Response route(const Request& request);
  Response values(std::string_view path) const;
  Response clock() const;
  Response set_clock(const Request& request);
  Response findings() const;
  Pacer::Ticket play(std::string steps, const Respond& respond);

  Bench& bench_;
  Pacer& pacer_;
  std::unique_ptr<PageServer> page_;
};

}  // namespace zonetwin::sim
