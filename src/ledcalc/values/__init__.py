"""Reading and writing values, and the standard resistors. pint is used only here."""
