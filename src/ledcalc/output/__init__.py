"""Reports as tables, TOML, JSON, CSV, plots, CI reports, VCD, SPICE and C."""
