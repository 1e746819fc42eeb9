# The studio's server. libmicrohttpd is loaded at run time, so only its header is needed here.
find_path(MICROHTTPD_INCLUDE_DIR microhttpd.h REQUIRED)
target_include_directories(tilewright_cli SYSTEM PRIVATE ${MICROHTTPD_INCLUDE_DIR})
target_link_libraries(tilewright_cli PRIVATE ${CMAKE_DL_LIBS})

# The page is installed if `make studio` has built it by then.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/studio/dist/
        DESTINATION ${CMAKE_INSTALL_DATADIR}/tilewright/studio OPTIONAL)
file(RELATIVE_PATH page_from_command ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/tilewright/studio)
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/cli/studio_page.c PROPERTIES
    COMPILE_DEFINITIONS CLI_STUDIO_INSTALLED_PAGE="${page_from_command}")
