# find_package(tilewright) gives tilewright::tilewright and tilewright::shared.
# With COMPONENTS lab it also gives tilewright::lab and tilewright::lab_shared.
include("${CMAKE_CURRENT_LIST_DIR}/core.cmake")

if("lab" IN_LIST tilewright_FIND_COMPONENTS)
  include(CMakeFindDependencyMacro)
  find_dependency(PNG)
  find_dependency(Threads)
  include("${CMAKE_CURRENT_LIST_DIR}/lab.cmake" OPTIONAL RESULT_VARIABLE tilewright_lab_FOUND)
endif()

foreach(component IN LISTS tilewright_FIND_COMPONENTS)
  if(tilewright_FIND_REQUIRED_${component} AND NOT tilewright_${component}_FOUND)
    set(tilewright_FOUND FALSE)
    set(tilewright_NOT_FOUND_MESSAGE "this installation has no component '${component}'")
  endif()
endforeach()
