# A user's project, which finds an installed upto, or fetches the repository UPTO_URL.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(UPTO_URL)
  include(FetchContent)
  FetchContent_Declare(upto GIT_REPOSITORY ${UPTO_URL} GIT_TAG ${UPTO_COMMIT})
  FetchContent_MakeAvailable(upto)
else()
  find_package(upto REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE upto::client)
