#!/usr/bin/env bash
# Makes the bundle, and unpacks it in a bare Debian 13. There it runs with no network, as a user
# who has no home and cannot write to it. Exit code 77: this machine does not allow that.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d "${TMPDIR:-/var/tmp}/polydeg-bundle-XXXXXX")
trap 'rm -rf --one-file-system "$work"' EXIT

scripts/bundle "$work/polydeg"
test "$(du -sm "$work/polydeg" | cut -f1)" -le 45
newest=$(objdump -T "$work"/polydeg/{bin,lib,libexec}/* | grep -o 'GLIBC_2\.[0-9]*' | cut -d. -f2 | sort -n | tail -n 1)
test "$newest" -le 28

mkdir -m 755 "$work/root" "$work/root/moved here"
tar -C "$work/root/moved here" -xf "$work/polydeg.tar.gz"
rm -r "$work/polydeg"
scripts/bare-debian --keep "$work/root" trixie 'set -e
    cd "/moved here/polydeg" && rm -r /polydeg
    as_stranger() { unshare --net setpriv --reuid 54321 --regid 54321 --clear-groups env -i PATH=/usr/bin "$@"; }
    as_stranger bin/polydeg degree --master-space 3x4 --verify
    as_stranger bin/polydeg devices
    as_stranger ./try-card cpu --minutes 1' | tee "$work/said"
grep -q '^VERIFIED.*degree 26762' "$work/said"
grep -q 'libOpenCL.so.1 cannot be loaded' "$work/said"
grep -q 'libcuda.so.1 cannot be loaded' "$work/said"
