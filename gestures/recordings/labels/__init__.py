"""Where labels are kept, and how they become the names of gestures."""
