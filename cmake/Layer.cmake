# Makes the current folder a library. Its headers are seen only by what links to it, so a dependency that points the
# wrong way fails to compile.
function(buoyd_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS */*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  # GCC 12 reports overlapping copies and uninitialised optionals inside the standard library where there are none.
  target_compile_options(${name} PRIVATE -Wall -Wextra $<$<BOOL:${BUOYD_WERROR}>:-Werror>
                         PUBLIC $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>)
  target_precompile_headers(${name} PRIVATE <algorithm> <chrono> <functional> <map> <memory> <optional> <span> <string>
                            <vector> <fmt/format.h> ${ARGN})
endfunction()
