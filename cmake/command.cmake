tilewright_sources(cli_sources cli)

# Each src/cli/commands/NAME.c defines cli_NAME, and becomes a row of the command table.
file(GLOB command_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/cli/commands/*.c)
set(command_rows "")
foreach(command_file IN LISTS command_files)
  get_filename_component(command ${command_file} NAME_WE)
  string(APPEND command_rows "CLI_COMMAND(cli_${command})\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/command_rows.h CONTENT "${command_rows}")

add_executable(tilewright_cli ${cli_sources})
set_target_properties(tilewright_cli PROPERTIES OUTPUT_NAME tilewright)
target_compile_definitions(tilewright_cli PRIVATE _GNU_SOURCE)
target_include_directories(tilewright_cli PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(tilewright_cli PRIVATE tilewright_lab m)
