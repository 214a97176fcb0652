cmake_minimum_required(VERSION 3.25)
project(upto VERSION 0.1.0 DESCRIPTION "A decision server for regular properties" LANGUAGES CXX)

option(UPTO_PROGRAM "Build the program, and not only the C++ client" ${PROJECT_IS_TOP_LEVEL})
option(UPTO_TESTS "Build the tests and the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(UPTO_WERROR "Treat compiler warnings as errors" OFF)
set(UPTO_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# -Wrestrict is off because GCC 12 raises it on ordinary std::string concatenation.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers
                    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict> $<$<BOOL:${UPTO_WERROR}>:-Werror>)
if(UPTO_SANITIZE)
  add_compile_options(-fsanitize=${UPTO_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${UPTO_SANITIZE})
endif()

find_package(Threads REQUIRED)

# Sets `variable` to every source below the current folder, so a new file needs no listing.
macro(upto_sources variable)
  file(GLOB_RECURSE ${variable} CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*.cpp)
endmacro()

add_subdirectory(clients/cpp)
if(NOT UPTO_PROGRAM)
  return()
endif()
foreach(folder core protocol server clients/cli packaging)
  add_subdirectory(${folder})
endforeach()

# The sanitizers and the lint use a unity build, in which each folder is one unit, since most of
# their time would go to the same standard headers. So a folder's files share no private name.
foreach(target upto_core upto_protocol upto_server upto)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    get_filename_component(folder ${path} DIRECTORY)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} TARGET_DIRECTORY ${target}
                                PROPERTIES UNITY_GROUP ${group})
  endforeach()
endforeach()

if(UPTO_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
