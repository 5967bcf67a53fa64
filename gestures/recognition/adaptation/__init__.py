"""Following a band that sits differently from the day it was calibrated."""
