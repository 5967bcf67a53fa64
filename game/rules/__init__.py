"""The rules of every level, game and assessment. No pygame, so they run headless and in tests."""
