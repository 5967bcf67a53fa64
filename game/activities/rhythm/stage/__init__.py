"""What a song looks like: its lanes and notes, Pip, and a scene that answers the player."""
