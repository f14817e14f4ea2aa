"""The rules that judge a captured waveform."""

RULES: dict[str, str] = {}
