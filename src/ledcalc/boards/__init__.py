"""BOMs, netlists and boards: reading them, finding each driver's circuit, and judging it."""
