"""Training networks. Only `process` and `recipe` may be imported outside the training process."""
