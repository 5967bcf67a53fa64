"""All players at one look, and who of them needs a call."""
