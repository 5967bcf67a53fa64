"""A simulated arm under a simulated band, for trying everything without hardware."""
