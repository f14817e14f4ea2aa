"""The rules that judge a captured waveform."""

RULES = {
    "short-pulse": "A low or a high is so short that the part may not count it",
    "long-low": "A pulse's low is so long that the part may shut down",
    "long-high": "A high within an address or its data is too long",
    "short-off": "An off-time is so short that the part may not shut down",
    "setup-time": "The first pulse after enabling misses the set-up window",
    "data-early": "Data comes too soon after its address",
    "data-late": "Data comes too long after its address",
    "address-early": "An address comes too soon after the write before it",
    "pulse-count": "An address or its data has too many pulses",
    "pwm-on-pulse-pin": "PWM is applied to a pin that counts pulses",
    "target-missed": "The final currents differ from the design's",
    "target-unchecked": "The capture does not show a part of what the design asks for",
    "unknown-start": "The capture does not show the part's setting at its start",
    "capture-channel": "The names of the channels say that the wrong one may be replayed",
    "control-voltage": "The measured high of the control signal is not vmax",
    "supply-margin": "The captured supply leaves the final currents in doubt",
    "capture-end": "The capture ends within a low or a write, or after too little PWM",
    "capture-gap": "The capture has no level for the pin or the supply for a while",
    "sample-rate": "The sample rate is too low to judge a pulse's width",
    "logic-threshold": "A voltage stays or turns between the thresholds, or never crosses them",
}
