"""How the player feels, and the messages of their therapist."""
