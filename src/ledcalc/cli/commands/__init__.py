"""One thin module per command. Each has a `COMMAND`, and is imported only when that is run."""
