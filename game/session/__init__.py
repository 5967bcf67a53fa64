"""One player at one armband: their profile, the link to the signal, and their live model."""
