"""Balloon Ride."""
