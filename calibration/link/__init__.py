"""A player shared between a clinic and a home, through a folder that both can reach."""
