"""Judging a circuit, with the design rules and with those that need a board."""
