"""Progress over days: its figures, and the therapist's page and table."""
