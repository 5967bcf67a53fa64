"""Calibration and the band check, on screen."""
