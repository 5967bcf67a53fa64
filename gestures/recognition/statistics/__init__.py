"""What a person's gestures look like, whichever classifier is in use."""
