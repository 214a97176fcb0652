find_library(Z3_LIBRARY z3 REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(CADICAL_LIBRARY cadical REQUIRED)

upto_sources(sources)
add_library(upto_core STATIC ${sources})
target_include_directories(upto_core PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(upto_core PUBLIC ${Z3_LIBRARY} ${CADICAL_LIBRARY} ${GMP_LIBRARY}
                      Threads::Threads)

include(syntax/unicode/tables.cmake OPTIONAL)
