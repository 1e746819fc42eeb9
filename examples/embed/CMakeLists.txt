cmake_minimum_required(VERSION 3.21)
project(embed C)

set(TILEWRIGHT_GIT "" CACHE STRING "Fetch Tilewright from this git URL rather than find it")
if(TILEWRIGHT_GIT)
  include(FetchContent)
  FetchContent_Declare(tilewright GIT_REPOSITORY ${TILEWRIGHT_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(tilewright)
else()
  find_package(tilewright 1 REQUIRED)
endif()

add_executable(embed embed.c)
target_link_libraries(embed PRIVATE tilewright::tilewright)
