"""Songs, games and assessments, one folder each, and the way through a day's plan."""
