"""Runs the command line for `python -m ledcalc`."""

from ledcalc.cli import main

main()
