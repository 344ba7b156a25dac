#!/usr/bin/env bash
# Installs what is missing, builds Bezel and runs it.
#
#   ./run.sh           opens the teapot; with no display, renders and verifies it instead
#   ./run.sh ARGS      runs bezel ARGS
#   ./run.sh test      runs every test; further arguments go to ctest
#   ./run.sh peers     runs the benchmark against GLU, SISL, Open CASCADE and others
#
# BEZEL_CMAKE_OPTIONS is passed to CMake. Sourcing this file only defines its functions.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
jobs=$(getconf _NPROCESSORS_ONLN)

# Debian and Ubuntu names. PACKAGE:COMMAND is not needed if the command is there already.
program_packages=(gcc:cc g++:c++ libc6-dev make:make cmake:cmake pkg-config:pkg-config python3-glad
    libglfw3-dev libegl-dev libcglm-dev libstb-dev libdeflate-dev libcjson-dev fonts-dejavu-core
    libimgui-dev libgl1 libegl-mesa0 libglx-mesa0 libgl1-mesa-dri)
test_packages=(libcmocka-dev libpng-dev libxml2-utils glslang-tools xvfb xauth xdotool admesh assimp-utils nodejs:node npm:npm
    git:git dpkg-dev file groff-base libgl-dev python3:python3)
peer_packages=(libglu1-mesa-dev libsisl-dev libocct-foundation-dev
    libocct-modeling-data-dev libocct-modeling-algorithms-dev libocct-data-exchange-dev libtbb-dev)

say() {
    echo "run.sh: $*" >&2
}

# Shows a step's output only if it fails, so that standard output is bezel's alone.
quietly() {
    local log
    log=$("$@" 2>&1 </dev/null) || {
        echo "$log" >&2
        say "this failed: $*"
        exit 2
    }
}

install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        say "this is not Debian or Ubuntu; if the build fails, install the likes of: ${*%%:*}"
        return
    fi
    local entry missing=() as_root=()
    for entry; do
        if [[ $entry == *:* ]] && command -v "${entry#*:}" >/dev/null; then
            continue
        fi
        if ! dpkg-query -W -f '${db:Status-Status}\n' "${entry%%:*}" 2>/dev/null | grep -qx installed; then
            missing+=("${entry%%:*}")
        fi
    done
    ((${#missing[@]})) || return 0
    say "installing missing packages: ${missing[*]}"
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "there is no sudo; as root, run: apt-get install ${missing[*]}"
            exit 2
        fi
        as_root=(sudo)
    fi
    # One unreachable source should not stop an installation that the others can serve.
    "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
    quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y --no-install-recommends "${missing[@]}"
}

# build TARGET [CMAKE OPTIONS]
build() {
    local target=$1 options
    shift
    read -ra options <<<"${BEZEL_CMAKE_OPTIONS:-}"
    [[ -x $root/build/bezel ]] || say "building in $root/build"
    quietly cmake -S "$root" -B "$root/build" -DCMAKE_BUILD_TYPE=Release "${options[@]}" "$@"
    quietly cmake --build "$root/build" --parallel "$jobs" --target "$target"
}

run_tests() {
    install_packages "${program_packages[@]}" "${test_packages[@]}"
    if [[ ! -d $root/build/npm/node_modules/gltf-validator ]]; then
        say "installing the Khronos glTF validator in $root/build/npm"
        quietly npm install --prefix "$root/build/npm" --no-audit --no-fund gltf-validator@2.0.0-dev.3.10
    fi
    build all
    cd "$root/build"
    ctest --parallel "$jobs" --output-on-failure --no-tests=error "$@"
}

run_peers() {
    install_packages "${program_packages[@]}" libcmocka-dev "${peer_packages[@]}" f3d:f3d time xvfb xauth git:git libgl-dev
    local release=$root/build/release commit=8ac29ef
    if git -C "$root" cat-file -e "$commit" 2>/dev/null; then
        if [[ ! -f $release/CMakeLists.txt ]]; then
            mkdir -p "$release"
            git -C "$root" archive "$commit" | tar -x -C "$release"
        fi
        quietly cmake -S "$release" -B "$release/build" -DCMAKE_BUILD_TYPE=Release -DBEZEL_TESTS=OFF
        quietly cmake --build "$release/build" --parallel "$jobs" --target bezel_program
    else
        release=
    fi
    build bezel-peers -DBEZEL_PEERS=ON -DBEZEL_RELEASE="$release"
    local display=() # for F3D
    [[ -n ${DISPLAY:-} ]] || display=(xvfb-run -a)
    "${display[@]}" "$root/build/bezel-peers" "$@"
}

run_program() {
    local bezel=$root/build/bezel
    install_packages "${program_packages[@]}"
    build bezel_program
    if (($#)) || [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} || $OSTYPE == darwin* ]]; then
        exec "$bezel" "$@"
    fi
    say "there is no display, so the teapot goes to a file instead"
    "$bezel" render teapot -o teapot.png
    "$bezel" verify teapot
    say "rendered $PWD/teapot.png and verified it; './run.sh --help' shows what else there is"
}

if [[ ${BASH_SOURCE[0]} == "$0" ]]; then
    case ${1:-} in
    test) run_tests "${@:2}" ;;
    peers) run_peers "${@:2}" ;;
    *) run_program "$@" ;;
    esac
fi
