upto_sources(sources)
add_library(upto_protocol STATIC ${sources})
target_link_libraries(upto_protocol PUBLIC upto_core)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS
                            UPTO_VERSION="${PROJECT_VERSION}")
