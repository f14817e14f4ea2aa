"""The rules that judge a design. Each limit is written once, for floats and arrays alike."""
