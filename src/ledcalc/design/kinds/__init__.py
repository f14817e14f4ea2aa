"""A chip's three choices, each behind an interface: `stage`, `setting` and `dimmer`.

Every other module here implements one kind, and is loaded by the name that the part gives.
"""
