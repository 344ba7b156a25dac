# The peer benchmark. It is no test, and the peers link into nothing else: SISL is under the AGPL.
option(BEZEL_PEERS "Build bezel-peers, which needs GLU, SISL and Open CASCADE" OFF)
if(NOT BEZEL_PEERS)
  return()
endif()

enable_language(CXX)
pkg_check_modules(GLU REQUIRED IMPORTED_TARGET glu)
find_path(OCCT_HEADERS Geom_BezierSurface.hxx PATH_SUFFIXES opencascade REQUIRED)
set(peer_libraries "")
foreach(name sisl TKernel TKMath TKG3d TKBRep TKTopAlgo TKMesh TKXSBase TKSTEP TKIGES TKPrim TKBO
             TKFillet)
  find_library(PEER_${name} ${name} REQUIRED)
  list(APPEND peer_libraries "${PEER_${name}}")
endforeach()

file(GLOB peer_sources CONFIGURE_DEPENDS peers/*.c peers/*.cpp)
add_executable(bezel-peers ${peer_sources})
target_include_directories(bezel-peers PRIVATE .)
target_include_directories(bezel-peers SYSTEM PRIVATE "${OCCT_HEADERS}")
target_compile_definitions(bezel-peers PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}")
target_link_libraries(bezel-peers PRIVATE bezel_app PkgConfig::GLU ${peer_libraries})
set_target_properties(bezel-peers PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
add_dependencies(bezel-peers bezel_program)

file(GLOB peer_shaders CONFIGURE_DEPENDS peers/shaders/*)
bezel_embed(bezel-peers peer_shaders ${peer_shaders})

add_executable(context-only peers/host/context_only.c)
target_link_libraries(context-only PRIVATE bezel_app)
set_target_properties(context-only PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
add_dependencies(bezel-peers context-only)

# One program, built against today's library and against the release's.
find_library(PEER_EGL EGL REQUIRED)
add_executable(host-cost peers/host/host_cost.c)
target_link_libraries(host-cost PRIVATE bezel_gl_static)
set(host_programs host-cost)
set(BEZEL_RELEASE "" CACHE PATH "A copy of the release, with its program built in its build/")
if(BEZEL_RELEASE)
  add_executable(host-cost-release peers/host/host_cost.c)
  target_include_directories(host-cost-release PRIVATE "${BEZEL_RELEASE}/src/include")
  target_link_libraries(host-cost-release PRIVATE "${BEZEL_RELEASE}/build/libbezel_gl_static.a"
                                                  "${BEZEL_RELEASE}/build/libbezel_core.a")
  list(APPEND host_programs host-cost-release)
endif()
foreach(program IN LISTS host_programs)
  target_link_libraries(${program} PRIVATE "${PEER_EGL}" m pthread)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
  add_dependencies(bezel-peers ${program})
endforeach()
target_compile_definitions(bezel-peers PRIVATE TEAPOT_FILE="${PROJECT_SOURCE_DIR}/models/teapot.bpt"
                                               RELEASED_PROGRAM="${BEZEL_RELEASE}/build/bezel")
