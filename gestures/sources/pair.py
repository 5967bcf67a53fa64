"""Two armbands as one source, the first one's channels first."""

from collections import deque

import numpy as np

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.signal.chunk import Chunk
from gestures.signal.motion import Motion
from gestures.signal.sensor import Sensor
from gestures.sources.base import Source, State, Status

_OUT_OF_STEP_SECONDS = 0.015
_PATIENCE_SECONDS = 0.25  # for one that is late, before the other goes on alone
_KEPT_MOTIONS = 250
_WORST_FIRST = (State.FAILED, State.FINISHED, State.CONNECTING, State.RECONNECTING, State.STREAMING)


class PairSource(Source):
    """Each armband has its own crystal, so the one that runs ahead loses a sample now and then.

    While one is missing its channels are zero, which the recogniser leaves out. The motion
    is that of the first.
    """

    kind = "pair"
    is_live = True

    def __init__(self, first: Source, second: Source, clock: Clock) -> None:
        self.parts = (first, second)
        self.channels, self.rate = first.channels + second.channels, first.rate
        self.full_scale, self.motion_rate = first.full_scale, first.motion_rate
        self._motion: deque[Motion] = deque(maxlen=_KEPT_MOTIONS)
        self.low_rate_advice = first.low_rate_advice
        self._clock = clock
        self._queues = [_Queue(part) for part in self.parts]
        self._alone: int | None = None
        self._begun = self._after_gap = False
        self._time = float("-inf")

    @property
    def sensor(self) -> Sensor:
        return Sensor(self.parts[0].sensor.family, self.channels, self.rate)

    @property
    def spec(self) -> str:
        specs = [part.spec for part in self.parts]
        return "+".join(specs) if all(specs) else ""

    @property
    def status(self) -> Status:
        statuses = [part.status for part in self.parts]
        number = min(
            (0, 1), key=lambda i: (_WORST_FIRST.index(statuses[i].state), not statuses[i].advice)
        )
        worst = statuses[number]
        state = worst.state
        if state is State.STREAMING and self._alone is not None:
            state, number = State.RECONNECTING, 1 - self._alone
        has_trouble = worst.advice or state is State.RECONNECTING
        return Status(
            state,
            f"Armband {number + 1} of 2: {worst.advice or 'no signal.'}" if has_trouble else "",
            min((each.battery for each in statuses if each.battery is not None), default=None),
            min((each.rate for each in statuses if each.rate is not None), default=None),
            is_bursty=worst.is_bursty,
        )

    def start(self) -> None:
        self._begun, self._alone = False, None
        for part in self.parts:
            part.start()

    def stop(self) -> None:
        for part in self.parts:
            part.stop()

    def buzz(self, *, long: bool = False) -> None:
        for part in self.parts:
            part.buzz(long=long)

    def read(self) -> list[Chunk]:
        now = self._clock()
        for queue, part in zip(self._queues, self.parts, strict=True):
            for chunk in part.read():
                queue.add(chunk, now)
                self._after_gap |= chunk.after_gap
                if chunk.motion is not None and part is self.parts[0]:
                    self._motion.append(chunk.motion)
        self.malformed_packets = sum(part.malformed_packets for part in self.parts)
        heard = [i for i in (0, 1) if now - self._queues[i].heard_at <= _PATIENCE_SECONDS]
        if not self._begun and len(heard) < 2:
            for queue in self._queues:
                queue.take(len(queue))
        self._begun |= len(heard) == 2
        if not (self._begun and heard):
            return []
        alone = heard[0] if len(heard) == 1 else None
        self._after_gap |= alone != self._alone
        self._alone = alone
        return self._joined() if alone is None else self._padded(alone)

    def _joined(self) -> list[Chunk]:
        early, late = sorted(self._queues, key=lambda queue: queue.first_time)
        if len(early) and len(late) and late.first_time - early.first_time > _OUT_OF_STEP_SECONDS:
            early.take(round((late.first_time - early.first_time) * self.rate))
        count = min(map(len, self._queues))
        time = self._queues[0].first_time + (count - 1) / self.rate
        return self._chunks([queue.take(count) for queue in self._queues], time)

    def _padded(self, alone: int) -> list[Chunk]:
        count, time = len(self._queues[alone]), self._queues[alone].last_time
        parts = [queue.take(len(queue)) for queue in self._queues]
        parts[1 - alone] = np.zeros((count, self.parts[1 - alone].channels), np.float32)
        return self._chunks(parts, time)

    def _chunks(self, parts: list[Floats], time: float) -> list[Chunk]:
        if not len(parts[0]):
            return []
        after_gap, self._after_gap = self._after_gap, False
        self._time = max(self._time, time)
        motion = Motion.joined(self._motion)
        self._motion.clear()
        return [Chunk(np.hstack(parts), self._time, after_gap, motion)]


class _Queue:
    def __init__(self, source: Source) -> None:
        self._samples: Floats = np.zeros((0, source.channels), np.float32)
        self._rate = source.rate
        self.last_time = self.heard_at = float("-inf")

    def __len__(self) -> int:
        return len(self._samples)

    @property
    def first_time(self) -> float:
        return self.last_time - (len(self) - 1) / self._rate

    def add(self, chunk: Chunk, now: float) -> None:
        kept = self._samples[:0] if chunk.after_gap else self._samples
        self._samples = np.concatenate([kept, chunk.samples])
        self.last_time, self.heard_at = chunk.time, now

    def take(self, count: int) -> Floats:
        taken, self._samples = self._samples[:count], self._samples[count:]
        return taken
