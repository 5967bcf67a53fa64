"""Typing from muscle signals: teaching, lessons and free text."""
