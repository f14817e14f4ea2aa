"""Logic-analyser and oscilloscope readers, and the replay of what they read."""
