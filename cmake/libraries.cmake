function(tilewright_sources result)
  list(TRANSFORM ARGN REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/src/\\1/*.c" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

function(tilewright_library target kind public_name file_name)
  add_library(${target} ${kind} ${ARGN})
  add_library(tilewright::${public_name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${file_name} EXPORT_NAME ${public_name}
                        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  if(UNIX)
    target_link_libraries(${target} PRIVATE m)
  endif()
endfunction()

tilewright_sources(core_sources base level marahel vgdl platformer)
add_library(tilewright_core_objects OBJECT ${core_sources})
set(core_objects $<TARGET_OBJECTS:tilewright_core_objects>)
tilewright_library(tilewright STATIC tilewright tilewright ${core_objects})
if(TILEWRIGHT_SHARED AND WIN32)
  # Exports are marked when compiling there, so the static library's objects will not do.
  tilewright_library(tilewright_shared SHARED shared tilewright ${core_sources})
  target_compile_definitions(tilewright_shared PRIVATE TW_BUILDING_SHARED)
  if(MSVC)
    set_target_properties(tilewright_shared PROPERTIES ARCHIVE_OUTPUT_NAME tilewright-import)
  endif()
elseif(TILEWRIGHT_SHARED)
  tilewright_library(tilewright_shared SHARED shared tilewright ${core_objects})
endif()

if(NOT TILEWRIGHT_LAB)
  return()
endif()

find_package(PNG REQUIRED)
find_package(Threads REQUIRED)
add_library(tilewright_lab_needs INTERFACE)
target_link_libraries(tilewright_lab_needs INTERFACE PNG::PNG Threads::Threads ${CMAKE_DL_LIBS})

tilewright_sources(lab_sources io search asp neural pipelines)
add_library(tilewright_lab_objects OBJECT ${lab_sources})
target_compile_definitions(tilewright_lab_objects PRIVATE _GNU_SOURCE)
target_link_libraries(tilewright_lab_objects PRIVATE tilewright_lab_needs)
set(lab_objects $<TARGET_OBJECTS:tilewright_lab_objects>)

tilewright_library(tilewright_lab STATIC lab tilewright-lab ${lab_objects})
target_link_libraries(tilewright_lab PUBLIC tilewright tilewright_lab_needs)
if(TILEWRIGHT_SHARED)
  # It holds its own copy of the core, whose inner functions the shared core does not export.
  tilewright_library(tilewright_lab_shared SHARED lab_shared tilewright-lab ${lab_objects}
                     ${core_objects})
  target_link_libraries(tilewright_lab_shared PRIVATE tilewright_lab_needs)
endif()
