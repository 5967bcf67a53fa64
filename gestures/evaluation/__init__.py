"""Comparing classifiers on splits that do not leak."""
