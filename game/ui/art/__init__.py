"""Colours, fonts, drawing, hands and scenery."""
