include(CMakePackageConfigHelpers)

set(libraries "")
foreach(target tilewright tilewright_shared tilewright_lab tilewright_lab_shared)
  if(TARGET ${target})
    list(APPEND libraries ${target})
  endif()
endforeach()
# What `make` builds: everything that is installed.
add_custom_target(product)
add_dependencies(product ${libraries})

# The lab has its own export, so that a game finds the core without libpng.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tilewright)
set(lab_libraries ${libraries})
list(FILTER lab_libraries INCLUDE REGEX lab)
list(FILTER libraries EXCLUDE REGEX lab)
install(TARGETS ${libraries} EXPORT core)
install(EXPORT core NAMESPACE tilewright:: DESTINATION ${package_folder})
install(DIRECTORY include/tilewright TYPE INCLUDE PATTERN "lab*" EXCLUDE)
write_basic_package_version_file(tilewright-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/tilewright-config.cmake ${PROJECT_BINARY_DIR}/tilewright-config-version.cmake
        DESTINATION ${package_folder})

# The prefix is found from the file's own place, so `cmake --install --prefix` and moving work.
function(tilewright_pkg_config name description private_requires private_libraries)
  file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
       ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/tilewright.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
tilewright_pkg_config(tilewright "${PROJECT_DESCRIPTION}" "" "-lm")

if(NOT TILEWRIGHT_LAB)
  return()
endif()

install(TARGETS ${lab_libraries} tilewright_lab_needs EXPORT lab)
install(EXPORT lab NAMESPACE tilewright:: DESTINATION ${package_folder})
install(DIRECTORY include/tilewright TYPE INCLUDE)
tilewright_pkg_config(tilewright-lab "Tilewright with files, search, ASP and learned levels"
                      "libpng" "-ltilewright -lm -pthread -ldl")

add_dependencies(product tilewright_cli)
install(TARGETS tilewright_cli)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/tilewright)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(NOT CMAKE_CROSSCOMPILING AND NOT TILEWRIGHT_SANITIZE)
  add_custom_command(OUTPUT tilewright.1 tilewright.bash tilewright.zsh tilewright.fish
                     COMMAND tilewright_cli manual > tilewright.1
                     COMMAND tilewright_cli completion bash > tilewright.bash
                     COMMAND tilewright_cli completion zsh > tilewright.zsh
                     COMMAND tilewright_cli completion fish > tilewright.fish
                     DEPENDS tilewright_cli)
  add_custom_target(tilewright_manual ALL DEPENDS tilewright.1)
  add_dependencies(product tilewright_manual)
  install(FILES ${PROJECT_BINARY_DIR}/tilewright.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/tilewright.bash RENAME tilewright
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  install(FILES ${PROJECT_BINARY_DIR}/tilewright.zsh RENAME _tilewright
          DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
  install(FILES ${PROJECT_BINARY_DIR}/tilewright.fish
          DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Tilewright authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Marahel scripts, levels for VGDL games, and learned platformer levels.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Started or loaded on demand, so dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gringo, libopenblas0-pthread, libmicrohttpd12 | libmicrohttpd12t64")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, libpng-dev, tiled")
include(CPack)
