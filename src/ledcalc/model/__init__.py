"""The physics, in SI units and without I/O. Every equation takes floats or NumPy arrays."""
