# Two components: `program` to run the twin, and `library` to build against it.
include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/zonetwin)
set(header_folder ${CMAKE_INSTALL_INCLUDEDIR}/zonetwin)

# Each part has its own export, so that a user of the core needs nothing that the twin needs.
function(zonetwin_install_part part)
  install(TARGETS ${ARGN} EXPORT zonetwin_${part} ARCHIVE COMPONENT library)
  install(EXPORT zonetwin_${part} NAMESPACE zonetwin:: FILE ${part}.cmake
          DESTINATION ${config_folder} COMPONENT library)
endfunction()

zonetwin_install_part(controller_core zonetwin_controller_core)
install(DIRECTORY controller_core DESTINATION ${header_folder} COMPONENT library
        FILES_MATCHING PATTERN *.hpp PATTERN profiles EXCLUDE)
write_basic_package_version_file(zonetwin-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/zonetwin-config.cmake ${PROJECT_BINARY_DIR}/zonetwin-config-version.cmake
        DESTINATION ${config_folder} COMPONENT library)
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/libzonetwin-dev
        COMPONENT library)
if(ZONETWIN_CORE_ONLY)
  return()
endif()

zonetwin_install_part(sim zonetwin_sim zonetwin_thermal_model zonetwin_bus_emulators)
install(FILES cmake/dependencies.cmake DESTINATION ${config_folder} COMPONENT library)
install(FILES sim/simulation.hpp DESTINATION ${header_folder}/sim COMPONENT library)
install(FILES sim/io/error.hpp DESTINATION ${header_folder}/sim/io COMPONENT library)

install(TARGETS zonetwin RUNTIME COMPONENT program)
# Side by side, as in the source tree, so that relative names in the files still hold.
install(DIRECTORY scenarios schemas examples DESTINATION ${CMAKE_INSTALL_DATADIR}/zonetwin
        COMPONENT program PATTERN __pycache__ EXCLUDE PATTERN build EXCLUDE)
install(DIRECTORY docs TYPE DOC COMPONENT program)
install(FILES README.md TYPE DOC COMPONENT program)
install(FILES LICENSE RENAME copyright TYPE DOC COMPONENT program)
