"""Recordings: the type, and the files that hold them."""
