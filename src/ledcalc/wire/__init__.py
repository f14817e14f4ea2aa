"""The one-wire protocols: the waveforms to send, and how a part responds to a waveform."""
