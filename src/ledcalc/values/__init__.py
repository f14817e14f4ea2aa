"""Engineering notation, ranges and the E-series. The only package that knows pint."""
