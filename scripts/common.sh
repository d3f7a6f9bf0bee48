# shellcheck shell=bash
# Set-up that the scripts share. All that it prints goes to standard error.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/toolchain.sh
. "$top/scripts/toolchain.sh"

# shellcheck disable=SC2034
{
    run_packages=(gcc libc6-dev make cmake libgmp-dev libglpk-dev libflint-dev libjansson-dev libzstd-dev zlib1g-dev
        liblapacke libopenblas0-pthread ocl-icd-opencl-dev pocl-opencl-icd gnuplot-nox libflint-arb-dev)
    test_packages=(libcmocka-dev libsimde-dev libopenmpi-dev openmpi-bin oclgrind bsdutils binutils
        chromium-headless-shell normaliz lrslib libcdd-tools)
    python_packages=(python3-dev python3-venv)
}
# What is lost without each package that not every Debian has. All others are needed.
lost_without() {
    case $1 in
    ocl-icd-opencl-dev) echo "the OpenCL backend" ;;
    pocl-opencl-icd) echo "OpenCL on the CPU" ;;
    liblapacke | libopenblas0-pthread) echo "fast linear algebra for dual spaces" ;;
    gnuplot-nox) echo "the plots of reports" ;;
    libopenmpi-dev | openmpi-bin) echo "polydeg-mpi" ;;
    libsimde-dev) echo "the test of emulated AVX-512" ;;
    oclgrind) echo "the test for races in the kernels" ;;
    chromium-headless-shell) echo "the test of the report in a browser" ;;
    normaliz | lrslib | libcdd-tools) echo "the test of hulls in other programs" ;;
    esac
}

is_installed() {
    dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed'
}

offered_version() {
    LC_ALL=C apt-cache policy "$1" | sed -n 's/^ *Candidate: \([0-9].*\)/\1/p'
}

# Arb is a package of its own until FLINT 3.
flint_has_arb() {
    [ -e /usr/include/flint/acb.h ] || [[ $(offered_version libflint-dev) == [3-9].* ]]
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

can_be_root() {
    [ "$(id -u)" = 0 ] || { command -v sudo >/dev/null && sudo true; }
}

apt_install() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}

# Keeps the packages that can be installed together with the needed ones, in the array `chosen`.
choose_packages() {
    local package needed=() optional=()
    for package in "$@"; do
        if [ "$package" = libflint-arb-dev ] && flint_has_arb; then continue; fi
        if [ -n "$(lost_without "$package")" ]; then optional+=("$package"); else needed+=("$package"); fi
    done
    chosen=("${needed[@]}" "${optional[@]}")
    if apt-get install --simulate --no-install-recommends "${chosen[@]}" >/dev/null 2>&1; then return; fi

    # Without lists of packages, nothing can be told about any one of them.
    [ -n "$(offered_version libgmp-dev)" ] || return 0
    chosen=("${needed[@]}")
    for package in "${optional[@]}"; do
        if apt-get install --simulate --no-install-recommends "${chosen[@]}" "$package" >/dev/null 2>&1; then
            chosen+=("$package")
        else
            echo "Left out: $(lost_without "$package"), since $package cannot be installed here." >&2
            mkdir -p "$top/build" && echo "$package" >>"$top/build/unavailable-packages"
        fi
    done
}

# try_packages NAME...: installs those that are missing. Fails if a needed one cannot be installed.
try_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        if [ ! -e "$top/build/polydeg" ]; then
            echo "This is not Debian, so no package is installed. docs/install.md lists what polydeg needs." >&2
        fi
        return
    fi
    local package missing=() chosen=()
    for package in "$@"; do
        if [ "$package" = libflint-arb-dev ] && [ -e /usr/include/flint/acb.h ]; then continue; fi
        if grep -qsx -- "$package" "$top/build/unavailable-packages"; then continue; fi
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    chosen=("${missing[@]}")
    if can_be_root; then
        as_root apt-get update -qq >&2 || true
        choose_packages "${missing[@]}"
        [ ${#chosen[@]} -gt 0 ] || return 0
        echo "Installing these Debian packages: ${chosen[*]}" >&2
        if apt_install "${chosen[@]}"; then
            packages_changed=1
            return
        fi
    fi
    echo "These Debian packages could not be installed: ${chosen[*]}" >&2
    for package in "${chosen[@]}"; do
        [ -n "$(lost_without "$package")" ] || return 1
    done
}

install_packages() {
    try_packages "$@" && return
    echo "Install them as root, and run this again." >&2
    exit 3
}

# build FOLDER TARGET [CMAKE FLAGS...]: shows the compiler's output only if it fails.
build() {
    local folder=$top/$1 target=$2
    shift 2
    mkdir -p "$folder"
    if [ ! -e "$folder/polydeg" ]; then
        echo "Building polydeg, which takes a minute or two." >&2
    fi
    if ! {
        if [ ! -e "$folder/cmake_install.cmake" ] || [ $# -gt 0 ] || [ -n "${packages_changed:-}" ]; then
            cmake -S "$top" -B "$folder" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "$@"
        fi && cmake --build "$folder" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)"
    } >"$folder/build.log" 2>&1 </dev/null; then
        tail -n 60 "$folder/build.log" >&2
        exit 3
    fi
    sed -n 's/^-- \(Left out: \)/\1/p' "$folder/build.log" >&2
}

configures_as_it_is() {
    mkdir -p "$top/build"
    command -v cmake >/dev/null &&
        cmake -S "$top" -B "$top/build" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON >"$top/build/build.log" 2>&1 </dev/null
}

# set_up_and_build TARGET [PACKAGES OF TESTS...]: in build/, in the first of these ways that works: with
# Debian's packages, with whatever CMake finds, or with the toolchain of toolchain.sh. The last two
# are remembered in build/way, so that a user without root is not asked for a password every time.
set_up_and_build() {
    local target=$1 way
    shift
    way=$(cat "$top/build/way" 2>/dev/null || true)
    if [ -z "$way" ] && ! { try_packages "${run_packages[@]}" "$@" && command -v apt-get >/dev/null; }; then
        if configures_as_it_is; then
            way=as-it-is
        elif can_have_toolchain; then
            way=toolchain
            rm -rf "$top/build/CMakeCache.txt" "$top/build/CMakeFiles" "$top/build/cmake_install.cmake"
        else
            grep -sA 2 '^CMake Error' "$top/build/build.log" >&2 || true
            echo "polydeg cannot be built with what is here. Install what docs/install.md lists; or, on Linux" >&2
            echo "without root, put micromamba on PATH, and this fetches all of it from conda-forge." >&2
            exit 3
        fi
        echo "$way" >"$top/build/way"
    fi

    if [ "$way" = toolchain ]; then enter_toolchain; fi
    if [ "$way" = toolchain ] && [ ! -e "$top/build/cmake_install.cmake" ]; then
        build build "$target" "${toolchain_flags[@]}"
    elif [ $# -gt 0 ]; then
        build build "$target" -DPOLYDEG_TESTS=ON
    else
        build build "$target"
    fi
}

python_tools=$top/build/venv/bin

# install_python_tools PIP ARGUMENTS...: into an environment of the build's own.
install_python_tools() {
    [ -x "$python_tools/pip" ] || python3 -m venv "$top/build/venv"
    "$python_tools/pip" install --quiet --no-compile "$@" >&2
}
