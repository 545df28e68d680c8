# find_package(zonetwin [COMPONENTS controller_core sim]). Without components: all that is there.
include(${CMAKE_CURRENT_LIST_DIR}/controller_core.cmake)

if(EXISTS ${CMAKE_CURRENT_LIST_DIR}/sim.cmake AND
   (NOT zonetwin_FIND_COMPONENTS OR "sim" IN_LIST zonetwin_FIND_COMPONENTS))
  include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/sim.cmake)
endif()

foreach(component IN LISTS zonetwin_FIND_COMPONENTS)
  if(TARGET zonetwin::${component})
    set(zonetwin_${component}_FOUND TRUE)
  elseif(zonetwin_FIND_REQUIRED_${component})
    set(zonetwin_FOUND FALSE)
    set(zonetwin_NOT_FOUND_MESSAGE "This zonetwin has no component ${component}.")
  endif()
endforeach()
