"""Gestures as key presses and mouse actions for other programs."""
