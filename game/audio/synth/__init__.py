"""The synthesiser: instruments, drums and effects, in numpy alone so that it loads quickly."""
