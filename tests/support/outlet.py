"""A real LSL outlet on loopback, with a simulated arm behind it."""

import threading
import time
import uuid
from contextlib import contextmanager

import numpy as np

from gestures.sources.simulator.anatomy import TypicalArm
from tests.support.simulation import simulator


@contextmanager
def amplifier(channels=4, rate=500, name=None, hum=0.0, offset=0.0):
    """Gives the simulator, with the stream's `name` on it."""
    import pylsl

    arm = simulator(clock=time.perf_counter, anatomy=TypicalArm(channels, rate))
    arm.name, stopping = name or f"Amp {uuid.uuid4().hex[:8]}", threading.Event()
    outlet = pylsl.StreamOutlet(
        pylsl.StreamInfo(arm.name, "EMG", channels, rate, "float32", arm.name)
    )

    def push(outlet):
        count = 0
        while not stopping.wait(0.02):
            for chunk in arm.read():
                seconds = (count + np.arange(len(chunk.samples)))[:, None] / rate
                count += len(chunk.samples)
                mains = 200 * np.sin(2 * np.pi * hum * seconds)
                outlet.push_chunk((chunk.samples + mains + offset).astype(np.float32))

    thread = threading.Thread(target=push, args=(outlet,))
    thread.start()
    try:
        yield arm
    finally:
        stopping.set()
        thread.join()
        del outlet
