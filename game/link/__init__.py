"""Linking a player between home and clinic, and syncing by itself."""
