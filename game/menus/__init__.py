"""Choosing a player and an armband, and a player's home, settings and plan."""
