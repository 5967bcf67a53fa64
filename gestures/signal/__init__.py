"""Causal filtering, windows, features and onsets."""
