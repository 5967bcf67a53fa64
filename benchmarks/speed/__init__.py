"""Speed and memory, beside the peers. The signal is simulated, and memory is read on Linux."""
