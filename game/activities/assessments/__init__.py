"""The Motion Test and the Target Test."""
