"""A jointed hand: a pose in, the places of its joints out. The palm is 1 long."""

import tomllib
from dataclasses import dataclass, fields
from functools import cache

import numpy as np

from game.system.assets import ASSETS
from gestures.arrays import Floats
from gestures.vocabulary import REST

# Index to little finger: the knuckle, the three bones, and degrees of fan at full spread.
_FINGERS = (
    ((0.3, 0.9), (0.38, 0.23, 0.16), 11),
    ((0.1, 0.95), (0.42, 0.26, 0.17), -1),
    ((-0.1, 0.92), (0.39, 0.24, 0.16), -12),
    ((-0.29, 0.83), (0.3, 0.18, 0.14), -26),
)
_FIST_ANGLES = (78, 102, 62)
_THUMB_ROOT = (0.2, 0.24, 0.04)
_HEEL = ((0.17, 0.06, 0), (-0.17, 0.06, 0), (-0.3, 0.36, 0), (0.28, 0.36, 0))
_PALM_THICKNESS = 0.07


@dataclass(frozen=True)
class Pose:
    """`assets/hands.toml` explains the fields."""

    curl: tuple[float, ...] = (0, 0, 0, 0)
    spread: float = 0.12
    thumb: tuple[tuple[float, ...], ...] = (
        (0.44, 0.42, 0.05),
        (0.58, 0.66, 0.05),
        (0.66, 0.86, 0.05),
    )
    bend: float = 0
    tilt: float = 0
    turn: float = 0
    lean: float = 0
    arrow: tuple[float, ...] = ()

    def toward(self, other: "Pose", share: float) -> "Pose":
        mixed = {
            name: (
                (1 - share) * np.array(getattr(self, name)) + share * np.array(getattr(other, name))
            ).tolist()
            for name in (field.name for field in fields(self) if field.name != "arrow")
        }
        return Pose(**mixed, arrow=other.arrow if share == 1 else ())


@dataclass(frozen=True, eq=False)
class Joints:
    """Points `(n, 3)`: to the right, up, and toward the viewer. `digits` end with the thumb."""

    forearm: Floats
    palm: Floats
    digits: list[Floats]


@cache
def poses() -> dict[str, Pose]:
    table = tomllib.loads((ASSETS / "hands.toml").read_text("utf-8"))
    return {name: Pose(**values) for name, values in table.items()}


def pose_of(gesture: str) -> Pose:
    return poses().get(gesture.casefold(), poses()[REST])


def joints_of(pose: Pose) -> Joints:
    view = _rotation(2, pose.lean) @ _rotation(1, pose.turn)
    hand = view @ _rotation(0, pose.bend) @ _rotation(2, -pose.tilt)
    digits = []
    for (knuckle, bones, fan), curl in zip(_FINGERS, pose.curl, strict=True):
        angles = np.radians(np.cumsum(_FIST_ANGLES) * curl)
        steps = np.column_stack([0 * angles, np.cos(angles), np.sin(angles)]) * np.c_[list(bones)]
        steps = steps @ _rotation(2, -fan * pose.spread * (1 - curl)).T
        digits.append(np.cumsum([(*knuckle, 0), *steps], axis=0))
    rim = np.array([*_HEEL, *(digit[0] for digit in digits)])
    palm = np.concatenate(
        [rim + np.array([0, 0, z]) for z in (-_PALM_THICKNESS / 2, _PALM_THICKNESS)]
    )
    digits.append(np.array([_THUMB_ROOT, *pose.thumb]))
    forearm = np.array([(0, -0.5, 0), (0, 0.05, 0)]) @ view.T
    return Joints(forearm, palm @ hand.T, [digit @ hand.T for digit in digits])


def _rotation(axis: int, degrees: float) -> Floats:
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    a, b = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.eye(3)
    matrix[[a, a, b, b], [a, b, a, b]] = cos, -sin, sin, cos
    return matrix
