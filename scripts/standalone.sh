# shellcheck shell=bash
# Prepares builds that link no library of this machine. It needs packages.sh.

standalone=$PWD/build/standalone

# A cross compiler must not see the whole of /usr/include.
link_headers() {
  mkdir -p "$standalone"
  ln -sfn -t "$standalone" /usr/include/{boost,nlohmann,fmt,spdlog,CLI,eigen3/Eigen,pugi*.hpp}
}

# Debian's pugixml is only a compiled library, so this takes its source package. The lists that it
# needs stay in the build folder.
fetch_pugixml() {
  local apt=$standalone/apt version options
  version=$(dpkg-query -W -f '${source:Version}' libpugixml-dev)
  [[ -d $apt/$version ]] && return
  mkdir -p "$apt/lists/partial" "$apt/none"
  as_root apt-get update -qq >&2
  # shellcheck disable=SC2016  # apt fills these in
  apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Origin: Debian' \
    'Identifier: Packages' | sort -u >"$apt/sources.list"
  options=(-qq -o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/none"
    -o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt/cache" -o "APT::Sandbox::User=$(id -un)")
  (cd "$apt" && apt-get "${options[@]}" update &&
    apt-get "${options[@]}" source --download-only "pugixml=$version" &&
    dpkg-source -q --no-check -x "pugixml_$version.dsc" "$version") >&2
  cp "$apt/$version/src/pugixml.cpp" "$standalone"
}

# Takes the system, the build folder, and further arguments for CMake.
configure_for() {
  cmake --preset release -B "$2" --toolchain "$PWD/cmake/toolchains/$1.cmake" \
    -DZONETWIN_STANDALONE="$standalone" -DZONETWIN_INSTALL=OFF "${@:3}" >&2
}
