"""From the evidence of each window to a steady gesture."""
