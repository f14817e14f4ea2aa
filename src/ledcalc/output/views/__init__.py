"""One module per command, each with a `view(report)` that gives its table form."""
