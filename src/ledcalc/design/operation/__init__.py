"""How a design operates: its currents, its LEDs, and the states in which its worst cases lie."""
