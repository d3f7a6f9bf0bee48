#!/usr/bin/env bash
# Runs the conformance suite in the shape for a GPU, under Oclgrind and its race detector.
# Oclgrind exits 0 whatever it finds, so its log decides. That is a pipe, since each new context would empty a file.
# Oclgrind lacks intrinsics that optimizing and inlining emit.
set -euo pipefail
log=$(POLYDEG_CACHE='' POLYDEG_TEST_SMALL=1 POLYDEG_TEST_DEVICE='backend=opencl device=0 device-lanes=32' \
    oclgrind --build-options '-cl-opt-disable -Dalways_inline=unused' --data-races --check-api --max-errors 8 \
    --log /dev/fd/3 "$1" 3>&1 >&2)
if [ -n "$log" ]; then
    head -n 60 <<<"$log"
    exit 1
fi
