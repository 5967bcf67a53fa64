"""Crouch's network, which decodes flowing typing."""
