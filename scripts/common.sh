# shellcheck shell=bash
# Set-up that the scripts share. All that it prints goes to standard error.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# shellcheck disable=SC2034
{
    run_packages=(gcc libc6-dev make cmake libgmp-dev libglpk-dev libflint-dev libjansson-dev libzstd-dev
        liblapacke-dev libopenblas0-pthread ocl-icd-opencl-dev pocl-opencl-icd gnuplot-nox)
    test_packages=(libcmocka-dev libsimde-dev libopenmpi-dev openmpi-bin oclgrind bsdutils binutils)
}
# Arb is a package of its own until FLINT 3.
if ! grep -qs 'define __FLINT_VERSION 3' /usr/include/flint/flint.h; then
    optional_packages=(libflint-arb-dev)
fi

is_installed() {
    dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed'
}

# install_packages NAME...: installs those that are missing, or says what is needed.
install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        if [ ! -e "$top/build/polydeg" ]; then
            echo "This is not Debian. polydeg needs your system's versions of: $* ${optional_packages[*]}" >&2
        fi
        return
    fi
    local package missing=() as_root=()
    for package in "$@" "${optional_packages[@]}"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    echo "Installing these Debian packages: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 || true
    if ! apt-cache show libflint-arb-dev 2>/dev/null | grep -q '^Version: 1:2'; then
        mapfile -t missing < <(printf '%s\n' "${missing[@]}" | grep -vx libflint-arb-dev)
    fi
    if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2; then
        echo "They could not be installed. Install them as root, and run this again." >&2
        exit 3
    fi
    packages_changed=1
}

# build FOLDER TARGET [CMAKE FLAGS...]: shows the compiler's output only if it fails.
build() {
    local folder=$top/$1 target=$2
    shift 2
    mkdir -p "$folder"
    if [ ! -e "$folder/polydeg" ]; then
        echo "Building polydeg, which takes about a minute." >&2
    fi
    if ! {
        if [ ! -e "$folder/cmake_install.cmake" ] || [ $# -gt 0 ] || [ -n "${packages_changed:-}" ]; then
            cmake -S "$top" -B "$folder" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "$@"
        fi && cmake --build "$folder" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)"
    } >"$folder/build.log" 2>&1 </dev/null; then
        tail -n 60 "$folder/build.log" >&2
        exit 3
    fi
}
