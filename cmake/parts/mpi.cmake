# Open MPI is optional. Only its header is used here: the library is loaded under mpirun.
option(TILEWRIGHT_MPI "Share searches between the ranks of mpirun, if Open MPI is found" ON)
if(TILEWRIGHT_MPI)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(OPEN_MPI QUIET ompi-c>=3)
  endif()
endif()
if(NOT TILEWRIGHT_MPI OR NOT OPEN_MPI_FOUND)
  message(STATUS "Building without Open MPI: searches use threads only")
  return()
endif()

set(mpi_library libmpi.so.40) # Open MPI 3 to 5
if(APPLE)
  set(mpi_library libmpi.40.dylib)
endif()
target_include_directories(tilewright_lab_objects SYSTEM PRIVATE ${OPEN_MPI_INCLUDE_DIRS})
set_property(SOURCE ${PROJECT_SOURCE_DIR}/src/search/open_mpi.c APPEND PROPERTY
             COMPILE_DEFINITIONS TW_MPI_LIBRARY="${mpi_library}")

find_program(MPIRUN mpirun)
if(MPIRUN AND TARGET search_test_ranks)
  # Shared memory and loopback only. Open MPI keeps memory until exit, hence no leak check.
  add_test(NAME search_test_ranks_under_mpirun
           COMMAND ${MPIRUN} -n 3 --oversubscribe --allow-run-as-root --bind-to none
                   --mca plm isolated --mca pml ob1 --mca btl self,vader
                   --mca oob_tcp_if_include lo $<TARGET_FILE:search_test_ranks> 3)
  set_tests_properties(search_test_ranks_under_mpirun PROPERTIES TIMEOUT 120
                       ENVIRONMENT "ASAN_OPTIONS=detect_leaks=0;HWLOC_COMPONENTS=-gl,-opencl")
endif()
