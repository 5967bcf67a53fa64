"""The shape of a Myo's signal: its channels, its samples a second, and its largest value."""

FAMILY = "myo"
CHANNELS = 8
RATE = 200.0
MOTION_RATE = 50.0
FULL_SCALE = 127.0


def is_like_myo(channels: int, rate: float) -> bool:
    """Whether what was learnt from other people's Myos can serve this signal."""
    return channels == CHANNELS and abs(rate / RATE - 1) <= 0.1
