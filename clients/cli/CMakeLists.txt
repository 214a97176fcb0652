upto_sources(sources)
add_executable(upto ${sources} ../common/remote.cpp)
target_link_libraries(upto PRIVATE upto_protocol $<TARGET_NAME_IF_EXISTS:upto_server>)
install(TARGETS upto)
