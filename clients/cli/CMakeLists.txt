upto_sources(sources)
add_executable(upto ${sources} ${PROJECT_SOURCE_DIR}/clients/common/remote.cpp)
target_link_libraries(upto PRIVATE upto_protocol $<TARGET_NAME_IF_EXISTS:upto_server>)
install(TARGETS upto)
