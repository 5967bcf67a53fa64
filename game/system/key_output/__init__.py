"""Pressing keys and moving the pointer in other programs."""
