"""Measurements on public recordings. Not part of the installed product."""
