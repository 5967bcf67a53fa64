"""Drawing, widgets, the window, and the interface that every screen has."""
