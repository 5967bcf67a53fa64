"""The journey: a reason to come back, which grows with the work done and never with accuracy."""
