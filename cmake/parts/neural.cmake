# The layers are plain loops that the compiler must vectorise. None of these flags changes a result.
tilewright_sources(neural_sources neural)
set_source_files_properties(${neural_sources} PROPERTIES COMPILE_OPTIONS
                            "-fno-math-errno;-fno-trapping-math;$<$<NOT:$<CONFIG:Debug>>:-O3>")

tilewright_embed(tilewright_lab_objects tw_built_in_model models/platformer.safetensors)
