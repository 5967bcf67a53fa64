"""Yang's ArmIn, which recognises slow, single taps."""
