"""The design document, the calculators that fill it in, and the rules that judge it."""
