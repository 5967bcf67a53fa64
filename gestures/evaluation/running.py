"""Many scorings at once, on local cores or a Dask cluster, each kept as soon as it is done."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from gestures.errors import FlexbeatError
from gestures.evaluation.scoring import FoldScore, score
from gestures.evaluation.splits import Fold
from gestures.io.files import write_atomically
from gestures.libraries import is_download, needs_extra

_CONNECT_SECONDS = 10


@dataclass(frozen=True, eq=False)
class Task:
    spec: str
    fold: Fold
    classes: tuple[str, ...]
    align: bool = False
    brief: bool = False

    def key(self) -> str:
        """Changes with the data, the split, the options and the code."""
        digest = hashlib.sha256(
            repr((code_fingerprint(), self.spec, self.classes, self.align, self.brief)).encode()
        )
        for side in (self.fold.train, self.fold.test):
            digest.update(repr([(r.rate, r.samples.shape, r.spans) for r in side]).encode())
            for recording in side:
                digest.update(recording.samples.tobytes())
        return digest.hexdigest()[:32]


@dataclass(frozen=True)
class Runner:
    """`progress` is told how many tasks of a batch are done, and how many there are."""

    jobs: int
    cluster: str | None
    folder: Path | None
    progress: Callable[[int, int], None]

    def __call__(self, tasks: Sequence[Task]) -> list[FoldScore]:
        import joblib

        files = [self.folder and self.folder / f"{task.key()}.json" for task in tasks]
        done = {i: kept for i, file in enumerate(files) if (kept := _kept(file))}
        waiting = [joblib.delayed(_run)(i, task) for i, task in enumerate(tasks) if i not in done]
        self.progress(len(done), len(tasks))
        if waiting:
            with self._backend():
                jobs = -1 if self.cluster else min(self.jobs, len(waiting))
                jobs = 1 if is_download() else jobs  # joblib's workers need a Python to start
                for i, found in joblib.Parallel(jobs, return_as="generator_unordered")(waiting):
                    done[i] = found
                    if file := files[i]:
                        write_atomically(file, msgspec.json.encode(found))
                    self.progress(len(done), len(tasks))
        return [done[i] for i in range(len(tasks))]

    @contextmanager
    def _backend(self) -> Iterator[None]:
        import joblib

        if self.cluster is None:
            yield
            return
        with _client(self.cluster), joblib.parallel_config("dask"):
            yield


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise FlexbeatError(needs_extra("A Dask cluster", "distributed")) from error
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise FlexbeatError(
            f"No Dask scheduler answers at {address}. Check the address, and that it is running."
        ) from error
    try:
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except TimeoutError as error:
        client.close()
        raise FlexbeatError(
            f"The cluster has no workers. Start one: dask worker {address}"
        ) from error
    return client


def _run(number: int, task: Task) -> tuple[int, FoldScore]:
    return number, score(task.spec, task.fold, task.classes, align=task.align, brief=task.brief)


def _kept(file: Path | None) -> FoldScore | None:
    with suppress(OSError, msgspec.DecodeError):  # then it is simply done again
        return msgspec.json.decode(file.read_bytes(), type=FoldScore) if file else None
    return None


@cache
def code_fingerprint() -> str:
    files = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
