"""Recognising gestures: the model, its training and adaptation, and the decoder."""
