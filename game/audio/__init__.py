"""Music from scores, and its way to the speakers."""
