# shellcheck shell=bash
# The Debian packages that the project needs, and a function that installs those that are missing.
# shellcheck disable=SC2034  # the scripts that source this file use the lists

build_packages=(g++ cmake ninja-build ccache libboost-dev nlohmann-json3-dev libspdlog-dev libfmt-dev
  libcli11-dev libeigen3-dev libpugixml-dev libjs-dygraphs)
test_packages=(catch2 librapidcheck-dev python3-pytest python3-pymodbus python3-serial
  python3-serial-asyncio python3-jsonschema python3-selenium mbpoll socat curl git chromium
  chromium-driver dpkg-dev file iproute2 iputils-ping python3-scapy tshark libxml2-utils)
sanitize_packages=(clang lld llvm libclang-rt-dev)
lint_packages=(clang clang-format clang-tidy libclang-rt-dev shellcheck flake8 mypy
  g++-mingw-w64-x86-64-posix)
release_packages=(g++-mingw-w64-x86-64-posix g++-aarch64-linux-gnu wine wine64 qemu-user zip)
benchmark_packages=(libbenchmark-dev libmodbus-dev pkg-config)

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so these packages or their like must be there already: $*" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}
