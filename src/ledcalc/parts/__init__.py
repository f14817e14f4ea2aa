"""One TOML file per chip, the typed records that they are read into, and the catalogue."""
