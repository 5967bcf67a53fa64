"""Levels, charts and judging. No pygame, so they run headless and in tests."""
