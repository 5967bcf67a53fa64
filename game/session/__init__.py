"""One player at one armband: their profile, their live stream, and their live model."""
