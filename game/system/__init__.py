"""Folders, the crash log, key output, and whatever else differs between systems."""
