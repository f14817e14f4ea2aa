"""The application circuit of a design: laid out as plain geometry, then drawn by schemdraw."""
