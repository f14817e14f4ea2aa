"""Logic-analyser and oscilloscope readers, and the replay of a capture."""
