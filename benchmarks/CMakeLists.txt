find_package(benchmark REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libmodbus REQUIRED IMPORTED_TARGET libmodbus)

add_executable(simulation simulation.cpp)
target_link_libraries(simulation PRIVATE zonetwin::sim benchmark::benchmark)
zonetwin_settings(simulation)

add_executable(modbus_peer modbus_peer.cpp)
target_link_libraries(modbus_peer PRIVATE PkgConfig::libmodbus)
zonetwin_settings(modbus_peer)

add_executable(timer_peer timer_peer.cpp)
zonetwin_settings(timer_peer)
