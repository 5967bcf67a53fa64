"""Recording signal to a file."""
