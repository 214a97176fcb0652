# Each source of targets/ is one libFuzzer program, such as fuzz_regex.
#
# They are part of the ASan build, so they cost no third compilation of the library. In it, the
# readers also count the code that they reach.
if(NOT UPTO_SANITIZE MATCHES "address")
  return()
endif()

function(upto_count_coverage target pattern)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "${pattern}")
  get_target_property(folder ${target} BINARY_DIR)
  foreach(source ${sources})
    # In a unity build the option goes to the unit, as a source with options would be left out.
    get_source_file_property(group ${source} TARGET_DIRECTORY ${target} UNITY_GROUP)
    if(CMAKE_UNITY_BUILD AND group)
      set(source ${folder}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx)
    endif()
    set_source_files_properties(${source} TARGET_DIRECTORY ${target}
                                PROPERTIES COMPILE_OPTIONS -fsanitize-coverage=trace-pc)
  endforeach()
endfunction()

upto_count_coverage(upto_core "/core/(syntax/|smtlib/script/|base/(sexpr|utf8|text_file))")
upto_count_coverage(upto_protocol "/protocol/")
upto_count_coverage(upto_server "/server/.*/(journal_format|http_message)")
target_sources(upto_core PRIVATE ${CMAKE_CURRENT_LIST_DIR}/coverage.cpp)
target_link_options(upto_core PUBLIC LINKER:--wrap=__sanitizer_cov_trace_pc)

add_custom_target(fuzzers)
set(UPTO_LIBFUZZER /usr/lib/llvm-14/lib/libFuzzer.a CACHE FILEPATH "The library of libFuzzer")
add_library(upto_fuzzing OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/fuzzing.cpp)
target_link_libraries(upto_fuzzing PUBLIC upto_server ${UPTO_LIBFUZZER})
file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/targets/*.cpp)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(fuzz_${name} PRIVATE upto_fuzzing)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
