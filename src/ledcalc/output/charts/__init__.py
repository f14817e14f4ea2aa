"""One module per command, each with a `chart(report)` that describes its plot."""
