# The client library. It needs no dependency, and this folder can be configured by itself.
cmake_minimum_required(VERSION 3.25)
get_filename_component(root ${CMAKE_CURRENT_SOURCE_DIR}/../.. ABSOLUTE)
if(NOT PROJECT_NAME STREQUAL "upto")
  file(STRINGS ${root}/CMakeLists.txt declaration REGEX "^project\\(upto ")
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${declaration}")
  project(upto VERSION ${version} LANGUAGES CXX)
endif()

find_package(Threads REQUIRED)
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_library(upto_client STATIC
  src/client.cpp src/conversation.cpp src/decoding.cpp src/encoding.cpp src/language.cpp
  ${root}/clients/common/remote.cpp
  ${root}/core/base/budget.cpp ${root}/core/base/error.cpp ${root}/core/base/stack.cpp
  ${root}/core/base/utf8.cpp
  ${root}/protocol/json/reader.cpp ${root}/protocol/json/strings.cpp
  ${root}/protocol/json/writer.cpp)
add_library(upto::client ALIAS upto_client)
set_target_properties(upto_client PROPERTIES EXPORT_NAME client POSITION_INDEPENDENT_CODE ON)
target_compile_features(upto_client PRIVATE cxx_std_20 INTERFACE cxx_std_17)
target_include_directories(upto_client PRIVATE ${root}
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(upto_client PRIVATE Threads::Threads)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/upto)
write_basic_package_version_file(uptoConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS upto_client EXPORT uptoTargets)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT uptoTargets NAMESPACE upto:: DESTINATION ${package_folder})
install(FILES uptoConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/uptoConfigVersion.cmake
        DESTINATION ${package_folder})

if(UPTO_TESTS)
  find_package(doctest REQUIRED)
  add_executable(test_client EXCLUDE_FROM_ALL tests/client_test.cpp)
  target_compile_options(test_client PRIVATE -O0)
  set_target_properties(test_client PROPERTIES CXX_STANDARD 17)
  target_link_libraries(test_client PRIVATE upto::client doctest::doctest Threads::Threads)
endif()
