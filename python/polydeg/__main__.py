"""Runs the `polydeg` command that the package carries."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    """Replaces this process by the command."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that would be inherited
    program = Path(__file__).with_name("bin") / "polydeg"
    os.execv(program, [str(program), *sys.argv[1:]])


if __name__ == "__main__":
    main()
