"""Calibrating: cues, rounds, labelling, the signal and band checks, and learning from play."""
