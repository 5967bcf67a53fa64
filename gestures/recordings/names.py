"""What a column's name says about it."""

import re

from gestures.io.text import repair_encoding

_UNIT = re.compile(r"[(\[].*?[)\]]")
# In order of trust. NinaPro's `restimulus` is its `stimulus` moved to the true onsets.
_LABELS = [
    re.compile(rf"(true |class |gesture )?{word}(e?s)?( ?(name|id|label|number))?")
    for word in ("label", "gesture", "class", "key", "restimulus", "stimulus", "movement", "pose")
]
_TIME = re.compile(r"t|ts|secs?|seconds|ms|millis|micros|(\w* )?(date ?)?time ?(stamp)?s?( \w+)?")
_TIME_UNIT = re.compile(r"[(\[] ?([mu]?s|secs?|seconds) ?[)\]]", re.IGNORECASE)
_COUNTER = re.compile(r"|index|idx|id|n|no|nr|row|(sample|frame|packet)( ?\w+)?|counter|unnamed.*")
_CLIP = re.compile(r"(action|clip) ?id")
_ABOUT = re.compile(
    r"(re)?rep(etition)?s?|day|(trial|subject|session|exercise|batter|remark|comment|note).*"
)
_MOTION = re.compile(
    r"[xyzw]|roll|pitch|yaw|.* [xyzw]|[agmq][xyzw]|"
    r"(acc|gyr|mag|quat|orient|imu|glove|force|angle|pos|rot|inclin).*"
)
_NUMBERED = re.compile(r"(.*?) ?(\d+)(\D*)")
_ELECTRODE = re.compile(r"|c|ch|chan|channel|e|electrode|sensor|pod|myo|data|samples|signal|raw")
_SIDE = re.compile(r"\b(left|right|l|r|(myo|band|arm) ?\d)\b")


def normalise_name(name: str) -> str:
    """`"EMG_1 (mV)" -> "emg 1"`."""
    return " ".join(re.split(r"[\W_]+", _UNIT.sub("", repair_encoding(name)).casefold())).strip()


def label_rank(name: str) -> int | None:
    return next((i for i, pattern in enumerate(_LABELS) if pattern.fullmatch(name)), None)


def is_time(name: str) -> bool:
    return bool(_TIME.fullmatch(name))


def has_unit_of_time(cell: str) -> bool:
    """Of a header cell as it is written, such as `X [s]`."""
    return bool(_TIME_UNIT.search(cell))


def is_emg(name: str) -> bool:
    return "emg" in name or "exg" in name


def is_clip(name: str) -> bool:
    return bool(_CLIP.fullmatch(name))


def is_motion(name: str) -> bool:
    return bool(_MOTION.fullmatch(name)) and not is_emg(name)


def is_bookkeeping(name: str) -> bool:
    known = (_TIME, _COUNTER, _CLIP, _ABOUT, *_LABELS)
    return any(pattern.fullmatch(name) for pattern in known)


def family_and_number(name: str) -> tuple[str, int | None]:
    """`"left emg 3" -> ("left emg", 3)`."""
    match = _NUMBERED.fullmatch(name)
    return (f"{match[1]}{match[3]}", int(match[2][:9])) if match else (name, None)


def is_electrode_family(family: str) -> bool:
    return bool(_ELECTRODE.fullmatch(without_side(family)))


def without_side(family: str) -> str:
    return " ".join(_SIDE.sub("", family).split())
