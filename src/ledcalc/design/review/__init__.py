"""A whole design for review: its parts list, its margins, and what was not checked."""
