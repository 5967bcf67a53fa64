"""Rock, Paper, Scissors."""
