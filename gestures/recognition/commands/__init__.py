"""Telling a command from daily life: the gate, the wake gesture, and a band that slips."""
