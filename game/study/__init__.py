"""The export for a study: tidy tables under pseudonyms."""
