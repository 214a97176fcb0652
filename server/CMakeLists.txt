find_package(Boost 1.74 REQUIRED)
find_package(spdlog REQUIRED)

upto_sources(sources)
add_library(upto_server STATIC ${sources})
target_link_libraries(upto_server PUBLIC upto_protocol PRIVATE Boost::headers spdlog::spdlog)
