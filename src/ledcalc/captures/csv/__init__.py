"""CSV captures: `top` finds the table, `layout` its columns, and `rows` reads the samples."""
