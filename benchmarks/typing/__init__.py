"""Typing: on real taps, on those taps spliced into streams, and on the simulated typist."""
