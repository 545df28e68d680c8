zonetwin_library(bus_emulators)
target_link_libraries(zonetwin_bus_emulators
  PUBLIC zonetwin::controller_core
  PRIVATE Boost::headers fmt::fmt Threads::Threads)
zonetwin_unit(bus_emulators protocols COLD . line fe3 modbus cyclic elotech profibus)
zonetwin_unit(bus_emulators profinet COLD profinet)
zonetwin_unit(bus_emulators transport COLD transport transport/${zonetwin_system})
