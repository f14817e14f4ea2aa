"""What the texts of a component say: its kind, its value, its ratings, whether it is fitted."""
