find_package(doctest REQUIRED)
find_library(PCRE2_LIBRARY pcre2-8 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(upto_test_support STATIC ${support_sources})
target_link_libraries(upto_test_support PUBLIC upto_core doctest::doctest ${PCRE2_LIBRARY})
target_compile_definitions(upto_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           UPTO_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")

# Each folder of unit/ and property/ is one program, such as test_unit_automata.
add_custom_target(tests)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} unit/* property/*)
foreach(folder ${folders})
  string(REPLACE "/" "_" name "test_${folder}")
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} EXCLUDE_FROM_ALL ${sources})
  # Tests spend their time in the library, and compile far sooner unoptimised.
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PRIVATE upto_test_support)
  if(folder MATCHES "/(protocol|server)$")
    target_link_libraries(${name} PRIVATE upto_${CMAKE_MATCH_1})
  endif()
  add_test(NAME ${name} COMMAND ${name})
  add_dependencies(tests ${name})
endforeach()

# Each source of bench/ is one program, such as bench_forced_equivalence.
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(bench_${name} PRIVATE upto_test_support upto_protocol)
  add_dependencies(benchmarks bench_${name})
endforeach()

# The program under ThreadSanitizer. Only the code that the front's threads run is compiled again.
find_package(spdlog REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ../server/*.cpp ../protocol/json/*.cpp)
add_executable(upto_tsan EXCLUDE_FROM_ALL ${sources})
# Asio has fences, which the sanitizer ignores. That can only add reports.
target_compile_options(upto_tsan PRIVATE -fsanitize=thread -O0 -g1
                       $<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
target_link_options(upto_tsan PRIVATE -fsanitize=thread)
target_link_libraries(upto_tsan PRIVATE $<TARGET_OBJECTS:upto> upto_protocol spdlog::spdlog)
add_dependencies(upto_tsan upto)

include(fuzz/targets.cmake)
