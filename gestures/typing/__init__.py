"""Text from muscle signals."""
