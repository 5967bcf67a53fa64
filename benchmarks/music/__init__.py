"""The figures of the README beside this."""
