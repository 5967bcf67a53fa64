"""Players: their settings, plans, history and models, and exporting and repairing them."""
