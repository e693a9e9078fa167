# With BUOYD_UNITY each folder is compiled as one file, so that its headers are read once. A name that is private
# to a file must therefore be unique in its folder. `group` matches the part of a path that counts as its folder.
function(buoyd_compile_by_folder target group)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BUOYD_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    cmake_path(GET source PARENT_PATH folder)
    file(RELATIVE_PATH folder ${CMAKE_CURRENT_SOURCE_DIR} ${folder})
    string(REGEX MATCH "${group}" folder ${folder})
    string(REPLACE / _ folder ${folder})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

# Makes the current folder a library. Its headers are seen only by what links to it, so a dependency that points the
# wrong way fails to compile.
function(buoyd_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS */*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${name} STATIC ${sources})
  buoyd_compile_by_folder(${name} "^[^/]+" ${sources})
  target_include_directories(${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  # GCC 12 reports overlapping copies and uninitialised optionals inside the standard library where there are none.
  # It also takes a source file that is compiled with its folder for a header, and warns of its private types.
  target_compile_options(${name} PRIVATE -Wall -Wextra $<$<BOOL:${BUOYD_WERROR}>:-Werror>
                         PUBLIC $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage -Wno-restrict -Wno-maybe-uninitialized>)
  target_precompile_headers(${name} PRIVATE <algorithm> <array> <chrono> <cmath> <functional> <map> <memory> <optional>
                            <set> <span> <string> <variant> <vector> <fmt/format.h> ${ARGN})
endfunction()

# For folders of a layer in which no time is spent: optimising them less shortens the first build.
function(buoyd_optimise_less name)
  foreach(folder IN LISTS ARGN)
    set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.dir/Unity/unity_${folder}_cxx.cxx
                                PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Og>)
  endforeach()
endfunction()
