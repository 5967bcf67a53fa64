"""Which screen follows which. Scenes know their own job and nothing of the order."""
