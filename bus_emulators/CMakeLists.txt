zonetwin_library(bus_emulators)
target_link_libraries(zonetwin_bus_emulators
  PUBLIC zonetwin::controller_core
  PRIVATE Boost::headers fmt::fmt Threads::Threads)
