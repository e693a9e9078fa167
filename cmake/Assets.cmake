# Builds the dashboard's files and ECharts into a library, so that the binary needs nothing beside it.
function(buoyd_assets name folder)
  find_program(NPM npm REQUIRED)
  set(packages ${PROJECT_BINARY_DIR}/npm)
  set(echarts ${packages}/node_modules/echarts/dist/echarts.min.js)
  add_custom_command(
    OUTPUT ${echarts}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${packages}
    COMMAND ${CMAKE_COMMAND} -E copy ${PROJECT_SOURCE_DIR}/package.json ${PROJECT_SOURCE_DIR}/package-lock.json ${packages}
    COMMAND ${NPM} ci --prefix ${packages} --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error
    COMMAND ${CMAKE_COMMAND} -E touch ${echarts}
    DEPENDS ${PROJECT_SOURCE_DIR}/package-lock.json
    COMMENT "Fetching ECharts with npm, into the build folder")

  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*)
  list(APPEND files ${echarts})
  set(index 0)
  foreach(file IN LISTS files)
    file(RELATIVE_PATH served ${folder} ${file})
    if(file STREQUAL echarts)
      set(served echarts.min.js)
    endif()
    math(EXPR index "${index} + 1")
    string(APPEND definitions
           "asm(R\"(.pushsection .rodata\nasset_${index}: .incbin \"${file}\"\nasset_${index}_end: .popsection)\");\n"
           "extern \"C\" __attribute__((visibility(\"hidden\"))) const char asset_${index}[], asset_${index}_end[];\n")
    string(APPEND entries "      {\"${served}\", {asset_${index}, asset_${index}_end}},\n")
  endforeach()

  set(source ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
  file(CONFIGURE OUTPUT ${source} CONTENT [[
#include "app/common/assets.h"

${definitions}
std::span<const buoyd::Asset> buoyd::assets() {
  static const Asset all[] = {
${entries}  };
  return all;
}
]])
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${files}")
  add_library(${name} STATIC ${source} ${echarts})
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()
