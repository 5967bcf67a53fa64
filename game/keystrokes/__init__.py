"""Typing practice, without its screens."""
