"""Finding the beat and the shape of a song file. Only the worker process loads this."""
