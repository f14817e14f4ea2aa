"""The enable pin in time: waveforms to send, and what a part makes of one."""
