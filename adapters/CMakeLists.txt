buoyd_layer(buoyd_adapters <filesystem>)
target_link_libraries(buoyd_adapters
  PUBLIC buoyd_core nlohmann_json::nlohmann_json Threads::Threads
  PRIVATE Boost::headers CURL::libcurl FastFloat::fast_float OpenSSL::Crypto SQLite::SQLite3 ZLIB::ZLIB date::date-tz
          pugixml::pugixml PkgConfig::deflate PkgConfig::mosquitto PkgConfig::netcdf)
