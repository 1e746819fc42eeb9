# Builds `file` into `target` as `extern const unsigned char <symbol>[], <symbol>_end[];`.
function(tilewright_embed target symbol file)
  get_filename_component(file ${file} ABSOLUTE BASE_DIR ${PROJECT_SOURCE_DIR})
  # Compiler caches do not look into .incbin, so the source names the contents.
  file(SHA256 ${file} contents_hash)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  set(source ${PROJECT_BINARY_DIR}/generated/${symbol}.c)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embed.c.in ${source} @ONLY)
  target_sources(${target} PRIVATE ${source})
endfunction()
