"""The public Python API. `ledcalc/__init__.py` lists its names."""
