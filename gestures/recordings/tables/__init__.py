"""Columns and rows, whatever file they came from, and what is written above them."""
