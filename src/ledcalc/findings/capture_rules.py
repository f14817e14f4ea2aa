"""The rules that judge a captured waveform."""

RULES = {
    "short-pulse": "A low or a high is too short to be sure that it is counted",
    "long-low": "A pulse's low is stretched so far that the part may shut down",
    "long-high": "A high is stretched in the middle of an address or its data",
    "short-off": "An off-time is too short to be sure of a shutdown",
    "setup-time": "The first pulse after enabling misses the set-up window",
    "data-early": "Data comes too soon after its address",
    "data-late": "Data comes too long after its address",
    "address-early": "An address comes too soon after the write before it",
    "pulse-count": "An address or its data has too many pulses",
    "pwm-on-pulse-pin": "PWM is put on a pin that counts pulses",
    "target-missed": "The capture ends with other currents than the design asks for",
    "unknown-start": "The capture does not show what the part held at its start",
    "capture-end": "The capture ends within a low or a write, or after too little PWM",
    "capture-gap": "The capture has no level for the pin for a while",
    "sample-rate": "Samples are too far apart to settle a width",
    "logic-threshold": "A voltage stays or turns between the thresholds, or never crosses them",
}
