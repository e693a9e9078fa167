buoyd_layer(buoyd_core)
target_link_libraries(buoyd_core PUBLIC fmt::fmt PRIVATE Boost::headers Eigen3::Eigen PkgConfig::nlopt)
# Complex products need no care for infinities here, and without that care they are inlined.
target_compile_options(buoyd_core PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
# Their loops over bands gain from vector instructions.
set_source_files_properties(spectrum/direction.cpp spectrum/parameters.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O3> SKIP_PRECOMPILE_HEADERS ON)
# So do these over past cycles. Without optimisation, their tests would take minutes under a sanitizer.
set_source_files_properties(forecast/corrected_forecast.cpp forecast/path_table.cpp windows/job_chances.cpp PROPERTIES
                            COMPILE_OPTIONS $<IF:$<CONFIG:Release>,-O3,-O1> SKIP_PRECOMPILE_HEADERS ON)
