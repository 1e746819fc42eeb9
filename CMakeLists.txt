# Sources are found by folder, so a new file needs no entry here.
#
#   tilewright::tilewright, tilewright::shared   the embeddable core (libc and libm only)
#   tilewright::lab, tilewright::lab_shared      the core and everything else
#   tilewright_cli                               the command
#
# Each cmake/parts/*.cmake adds what one part of the lab needs: sources and definitions to
# tilewright_lab_objects or tilewright_cli, libraries to the interface tilewright_lab_needs, and
# data through tilewright_embed().
cmake_minimum_required(VERSION 3.21)

file(STRINGS include/tilewright/base.h version_line REGEX "define TW_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(tilewright VERSION ${version} LANGUAGES C
        DESCRIPTION "Generates 2D tile levels and proves them playable")

set(lab_by_default OFF)
if(PROJECT_IS_TOP_LEVEL AND UNIX AND NOT CMAKE_CROSSCOMPILING)
  set(lab_by_default ON)
endif()
option(TILEWRIGHT_LAB "Build the lab library and the command" ${lab_by_default})
option(TILEWRIGHT_SHARED "Build the shared libraries too" ON)
option(TILEWRIGHT_TESTS "Build the tests and benchmarks" OFF)
option(TILEWRIGHT_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(TILEWRIGHT_WERROR "Treat warnings as errors" OFF)
set(TILEWRIGHT_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/libraries.cmake)
if(TILEWRIGHT_TESTS)
  add_executable(catalogue tests/catalogue/catalogue.c)
  target_link_libraries(catalogue PRIVATE tilewright)
endif()
if(TILEWRIGHT_LAB)
  include(cmake/command.cmake)
  include(cmake/embed.cmake)
  if(TILEWRIGHT_TESTS OR TILEWRIGHT_FUZZ)
    include(cmake/tests.cmake)
  endif()
  file(GLOB parts CONFIGURE_DEPENDS cmake/parts/*.cmake)
  foreach(part IN LISTS parts)
    include(${part})
  endforeach()
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
endif()
