#!/usr/bin/env bash
# Builds a copy of the checkout in every way that a user would, and uses what comes out.
set -euo pipefail
top=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'tail -n 30 "$work/log"' ERR
cd "$work"

step() { echo "install test: $1"; }
expect() { "${@:2}" | tee -a log | grep -F -- "$1" >/dev/null; }

mkdir source consumer
git -C "$top" ls-files -co --exclude-standard -z | tar -C "$top" --null -T - -c | tar -C source -x
cp source/examples/degree.c consumer/
cat >consumer/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(consumer C)
if(URL)
  include(FetchContent)
  FetchContent_Declare(polydeg GIT_REPOSITORY ${URL} GIT_TAG main)
  FetchContent_MakeAvailable(polydeg)
else()
  find_package(polydeg 1.0 REQUIRED)
endif()
add_executable(degree degree.c)
target_link_libraries(degree PRIVATE polydeg::polydeg)
END

step "FetchContent, without the CUDA toolkit or OpenCL"
git -C source init -q -b main
git -C source add -A
git -C source -c user.name=test -c user.email=test@invalid commit -qm copy
cmake -S consumer -B fetched -G Ninja -DURL="file://$work/source" -DPOLYDEG_CUDA=OFF -DPOLYDEG_OPENCL=OFF >>log 2>&1
cmake --build fetched --target degree >>log
expect 'degree 3' fetched/degree

step "cmake --install, and the .deb"
{
    cmake -S source -B build -G Ninja -DCMAKE_C_FLAGS_RELEASE=-O0 -DPOLYDEG_TESTS=OFF -DPOLYDEG_CUDA=OFF
    cmake --build build
    cmake --install build --prefix prefix
} >>log
if command -v dpkg-shlibdeps >/dev/null; then
    cpack --config build/CPackConfig.cmake -B packages >>log
    for package in libflint libglpk liblapacke libzstd; do
        expect "$package" dpkg-deb --field packages/polydeg_*.deb Depends
    done
    test "$(dpkg-deb --field packages/polydeg_*.deb Depends | grep -c mpi)" = 0
fi
rm -rf source build fetched

step "the installed files, with the checkout gone"
export PKG_CONFIG_PATH POLYDEG_CACHE=$work/cache
PKG_CONFIG_PATH=$(dirname "$(find "$work/prefix" -name polydeg.pc)")
library=$(pkg-config --variable=libdir polydeg)
test -s prefix/share/man/man1/polydeg.1
test -s prefix/share/bash-completion/completions/polydeg
test "$(nm -D --defined-only "$library/libpolydeg.so" | grep -vc ' pd_')" = 0
read -ra flags <<<"$(pkg-config --cflags --libs polydeg)"
cc consumer/degree.c "${flags[@]}" -o by-pkg-config
expect 'degree 3' env LD_LIBRARY_PATH="$library" ./by-pkg-config
cmake -S consumer -B found -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" >>log
cmake --build found >>log
expect 'degree 3' found/degree
expect '"degree": "92"' prefix/bin/polydeg degree --master-space 2x3 --backend opencl --json
step "passed"
