"""Networks. Outside the training process, import only `process`, `recipe` and `runtime`."""
