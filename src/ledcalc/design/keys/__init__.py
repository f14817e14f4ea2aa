"""The keys of a design: how each is read, and how a whole design is loaded and validated."""
