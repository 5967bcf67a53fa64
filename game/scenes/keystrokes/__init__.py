"""The screens of typing practice."""
