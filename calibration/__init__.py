"""A person in, their recogniser out: profiles, cues, labelling, verdicts and learning."""
