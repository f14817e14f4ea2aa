"""The command line: parse, call, print."""

import gc
import sys


def main() -> None:
    # Collecting while modules load, and again at exit, is a sixth of a short command's time.
    gc.set_threshold(200_000)
    try:
        from ledcalc.cli.app import run

        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    gc.freeze()
    sys.exit(status)
