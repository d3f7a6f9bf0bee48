# shellcheck shell=bash
# A compiler and all libraries from conda-forge, in build-toolchain/. It needs no root, and what it
# builds runs on glibc 2.28. Its CUDA is the last of version 12, whose code loads with drivers from
# 525 on and runs on cards from Maxwell on; that of version 13 needs 580 and Turing.

# shellcheck disable=SC2154 # common.sh sets `top`
toolchain=$top/build-toolchain/env

can_have_toolchain() {
    [ "$(uname -s)" = Linux ] && { [ -e "$toolchain/packages" ] || command -v micromamba >/dev/null; }
}

# Installs it if need be, puts it on PATH, and sets the array `toolchain_flags` for CMake.
enter_toolchain() {
    local machine platform packages
    machine=$(uname -m)
    platform=linux-${machine/x86_64/64}
    packages="gcc_$platform=13 gxx_$platform=13 sysroot_$platform=2.28 cuda-nvcc-impl=12.9 opencl-headers"
    packages+=" libflint glpk jansson zstd zlib cmocka cmake ninja patchelf"

    if ! grep -qsxF "$packages" "$toolchain/packages"; then
        if [ "$(uname -s)" != Linux ] || ! command -v micromamba >/dev/null; then
            echo "This needs Linux and micromamba, to fetch a toolchain from conda-forge." >&2
            echo "micromamba is one file that needs no root: put it on PATH, and run this again." >&2
            exit 3
        fi
        echo "Fetching a toolchain from conda-forge into build-toolchain/, which takes 2 GB." >&2
        local root=${toolchain%/*} home=${HOME:-}
        mkdir -p "$root"
        [ -w "$home" ] || home=$root
        # shellcheck disable=SC2086 # a word for each package
        HOME=$home CONDA_PKGS_DIRS=$root/pkgs micromamba create --yes --quiet --root-prefix "$root" \
            --prefix "$toolchain" --override-channels --channel conda-forge $packages >&2 </dev/null || exit 3
        echo "$packages" >"$toolchain/packages"
    fi

    PATH=$toolchain/bin:$PATH
    tool_prefix=$toolchain/bin/$machine-conda-linux-gnu
    # shellcheck disable=SC2034
    toolchain_flags=(-G Ninja "-DCMAKE_C_COMPILER=$tool_prefix-gcc" "-DCMAKE_CUDA_HOST_COMPILER=$tool_prefix-g++"
        "-DCUDAToolkit_ROOT=$(echo "$toolchain"/targets/*-linux)" "-DCMAKE_PREFIX_PATH=$toolchain"
        -DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF -DCMAKE_FIND_USE_CMAKE_ENVIRONMENT_PATH=OFF)
}
