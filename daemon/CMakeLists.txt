buoyd_layer(buoyd_daemon <filesystem> <list> <mutex> <thread> <nlohmann/json.hpp> <spdlog/spdlog.h>)
buoyd_assets(buoyd_assets ${CMAKE_CURRENT_SOURCE_DIR}/web/assets)
target_link_libraries(buoyd_daemon
  PUBLIC buoyd_adapters spdlog::spdlog
  PRIVATE buoyd_assets Boost::headers CLI11::CLI11 OpenSSL::Crypto PkgConfig::systemd)
target_compile_definitions(buoyd_daemon PUBLIC BUOYD_VERSION="${PROJECT_VERSION}")
# This layer is wiring, where no time is spent; optimising it less halves its share of the first build.
target_compile_options(buoyd_daemon PRIVATE $<$<CONFIG:Release>:-O1>)
buoyd_optimise_less(buoyd_daemon cli config demo service web)

add_executable(buoyd cli/main.cpp)
target_link_libraries(buoyd PRIVATE buoyd_daemon)
# These handle every record that `params` prints.
set_source_files_properties(cli/held_rows.cpp cli/params.cpp cli/print_states.cpp app/common/record_table.cpp
                            PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2> SKIP_PRECOMPILE_HEADERS ON)
