"""The window's loop, the list of games, and which feature's screen follows which."""
