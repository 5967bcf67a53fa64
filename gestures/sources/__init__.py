"""Where signal comes from. Every source has the interface in `base`."""
