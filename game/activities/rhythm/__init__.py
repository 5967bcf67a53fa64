"""Songs: notes ride to the ring, and each is hit with its gesture."""
