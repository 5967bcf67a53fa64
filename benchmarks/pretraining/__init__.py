"""Pre-training the networks on other people, whose recordings have a licence that allows it."""
