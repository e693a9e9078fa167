# shellcheck shell=bash
# What the other scripts install, and how. Sourced from the project's root.

build_packages=(
  g++ cmake ninja-build pkg-config ca-certificates tzdata
  libboost-dev libcli11-dev libcurl4-openssl-dev libdeflate-dev libeigen3-dev libfast-float-dev
  libhowardhinnant-date-dev libmosquitto-dev libnetcdf-dev libnlopt-dev libpugixml-dev libspdlog-dev libsqlite3-dev
  libssl-dev libsystemd-dev libtomlplusplus-dev nlohmann-json3-dev zlib1g-dev
)
# npm fetches ECharts and the coastlines. One that came with another Node.js will do.
command -v npm >/dev/null || build_packages+=(npm)
packaging_packages=(dpkg-dev file)
test_packages=(catch2 chromium fonts-dejavu-core netcdf-bin python3 python3-netcdf4 python3-pkg-resources python3-xarray strace
  curl git systemd "${packaging_packages[@]}")
# Debian 12's default Clang, 14, cannot compile the standard library's ranges.
clang_packages=(clang-16 clang-tidy-16 libclang-rt-16-dev clang-format)

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing. Only this needs root.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system; make sure that the equivalents of these are installed: $*" >&2
    return
  fi
  local missing=() package
  for package in "$@"; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing+=("$package")
  done
  [ ${#missing[@]} -eq 0 ] && return
  echo "Installing with apt-get: ${missing[*]}" >&2
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# The tools that test and lint the dashboard, into node_modules.
install_node_tools() {
  [ node_modules/.package-lock.json -nt package-lock.json ] && return
  echo "Installing with npm, into node_modules: the dashboard's test and lint tools" >&2
  npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >&2
}

# One compiler for each core: Ninja's default of two more only costs memory.
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
