"""The papers' experiments, on public recordings."""
