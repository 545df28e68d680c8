# `cpack` makes two Debian packages: zonetwin and libzonetwin-dev.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The zonetwin authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME zonetwin)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The program, with its scenarios, schemas and manual.")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libzonetwin-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS
    "libboost-dev, nlohmann-json3-dev, libfmt-dev, libspdlog-dev, libcli11-dev, libeigen3-dev, libpugixml-dev")
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "Static libraries, headers and a CMake package.")
include(CPack)
