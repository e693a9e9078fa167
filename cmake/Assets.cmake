# Builds the dashboard's files, ECharts and the coastlines into a library, so that the binary needs nothing beside it.
function(buoyd_assets name folder)
  find_program(NPM npm REQUIRED)
  set(packages ${PROJECT_BINARY_DIR}/npm)
  set(fetched echarts/dist/echarts.min.js topojson-client/dist/topojson-client.min.js world-atlas/land-10m.json)
  list(TRANSFORM fetched PREPEND ${packages}/node_modules/)
  add_custom_command(
    OUTPUT ${fetched}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${packages}
    COMMAND ${CMAKE_COMMAND} -E copy ${PROJECT_SOURCE_DIR}/package.json ${PROJECT_SOURCE_DIR}/package-lock.json ${packages}
    COMMAND ${NPM} ci --prefix ${packages} --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error
    COMMAND ${CMAKE_COMMAND} -E touch ${fetched}
    DEPENDS ${PROJECT_SOURCE_DIR}/package-lock.json
    COMMENT "Fetching ECharts and the coastlines with npm, into the build folder")

  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*)
  list(APPEND files ${fetched})
  set(index 0)
  foreach(file IN LISTS files)
    file(RELATIVE_PATH served ${folder} ${file})
    if(file IN_LIST fetched)
      get_filename_component(served ${file} NAME)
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
  set_property(SOURCE ${source} PROPERTY OBJECT_DEPENDS ${files})
  add_library(${name} STATIC ${source} ${fetched})
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()
