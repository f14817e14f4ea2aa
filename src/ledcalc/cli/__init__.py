"""The command line: parse, call, print."""

import gc
import sys


def main() -> None:
    # Garbage collection during imports and at exit would take a sixth of a short command's time.
    gc.set_threshold(200_000)
    try:
        from ledcalc.cli.app import run

        status = run()
    except KeyboardInterrupt:
        status = 130
    gc.freeze()
    sys.exit(status)
