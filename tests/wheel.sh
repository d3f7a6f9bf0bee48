#!/usr/bin/env bash
# Installs the wheel in dist/ on a bare Debian 13 that has only Python, and runs the examples there.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$(mktemp -d "${TMPDIR:-/var/tmp}/polydeg-wheel-XXXXXX")
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"
cp dist/*.whl "$root"
scripts/bare-debian --keep "$root" trixie 'set -e
    apt-get install -y -qq --no-install-recommends python3-venv >/dev/null 2>&1
    mv examples python/tests/installed.py /root && cd /root && rm -r /polydeg
    python3 -m venv venv && venv/bin/pip install --quiet --no-index /*.whl
    venv/bin/python installed.py
    venv/bin/polydeg degree examples/some-system.txt --verify'
