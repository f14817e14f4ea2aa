"""The one-wire protocols: sequences out, state machines in."""
