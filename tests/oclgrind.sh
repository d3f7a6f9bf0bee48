#!/usr/bin/env bash
# Runs the conformance suite in the shape for a GPU, under Oclgrind and its race detector.
# Oclgrind exits 0 whatever it finds, so its log decides. It lacks intrinsics that optimizing and inlining emit.
set -euo pipefail
log=$(mktemp)
trap 'rm -f "$log"' EXIT
POLYDEG_CACHE='' POLYDEG_TEST_SMALL=1 POLYDEG_TEST_DEVICE='backend=opencl device-lanes=32' \
    oclgrind --build-options '-cl-opt-disable -Dalways_inline=unused' --data-races --check-api --log "$log" "$1"
if [ -s "$log" ]; then
    head -n 60 "$log"
    exit 1
fi
