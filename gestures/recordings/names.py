"""What a column's name says about it."""

import re
import unicodedata

_UNIT = re.compile(r"[(\[].*?[)\]]")
# In order of trust. NinaPro's `restimulus` is its `stimulus` moved to the true onsets.
_LABELS = [
    re.compile(rf"(true |class |gesture )?{word}(e?s)?( ?(name|id|label|number))?")
    for word in ("label", "gesture", "class", "key", "restimulus", "stimulus", "movement", "pose")
]
_TIME = re.compile(
    r"t|ts|secs?|seconds|ms|(milli|micro|nano)(s|secs?|seconds)"
    r"|(\w* )?(date ?)?time ?(stamp)?s?( \w+)?"
    r"|(t|ts|elapsed|epoch|unix) ([mun]?s|secs?|seconds|millis|micros)|elapsed|zeit|tiempo|temps"
    r"|tempo|tijd|.* time series"
)
_TIME_UNITS = {
    r"mins?|minutes": 60.0,
    r"s|secs?|seconds?": 1.0,
    r"ms|msecs?|millis|millisec(ond)?s?": 1e-3,
    r"[u\u03bc](s|secs?)|micros|microsec(ond)?s?": 1e-6,
    r"ns|nsecs?|nanos|nanosec(ond)?s?": 1e-9,
}
VOLTS = {"V": 1.0, "mV": 1e-3, "uV": 1e-6}
_VOLT_SPELLINGS = {
    r"v|volts?": "V",
    r"mv|millivolts?": "mV",
    r"[u\u03bc]v|microvolts?": "uV",
}
_OTHER_UNIT = re.compile(
    r"(deg(rees?)?|°|rad)( ?/ ?s(ec)?)?|dps|m?g|m/s.*|[mu\u03bc]t|n|n.?m|kg|[mc]m|bpm"
)
_WRITTEN_UNIT = re.compile(r"[(\[]\s*([^()\[\]]*?)\s*[)\]]\s*$|,\s*(\S+)$|[_ ]([mu]V)$")
_COUNTER = re.compile(
    r"|index|idx|id|n|no|nr|row|(sample|frame|packet|package|sub frame)( ?\w+)?|unnamed.*"
    r"|(\w+ )?(count(er)?|n?seq(uence)?)( (no|nr|num|number|id))?"
)
_CLIP = re.compile(r"(action|clip) ?id")
_ABOUT = re.compile(
    r"(re)?rep(etition)?s?|day|(trial|subject|session|exercise|batter|remark|comment|note).*"
)
_MOTION = re.compile(
    r"[xyzw]|roll|pitch|yaw|.* [xyzw]|[agmq][xyzw]|(.* )?([xyz] ?axis|axis ?[xyz])( .*)?|"
    r"(acc|gyr|mag|quat|orient|imu|glove|force|pos(?!t)|rot(?!ator)|inclin).*|"
    r"(.* )?(angle|gonio|torque|accel|gyro|euler).*|.* (roll|pitch|yaw|deg|force)"
)
# Delsys calls the whole sensor EMG, and then its parts, as in `EMG sensor 1: ACC.X 1`.
_MOTION_PART = re.compile(r".*\b(acc(el)?|gyro?|mag|orientation) ?(\d+ )?[agm]?[xyzw]( \d+)?")
_OTHER_INPUT = re.compile(
    r"(.* )?(trigger|sync|ttl|switch|button|ecg|ekg|eda|gsr|resp|temperature)( ?\d+)?( .*)?"
    r"|digital( ?(in|out|input|output|channel|pin|io))?( ?\w?\d+)?"
)
_RATE = re.compile(r"fs(amp)?|((s|samp|sampl(e|ing)) ?)?(rate|freq(uency)?)( ?hz)?")
_FEATURE = re.compile(r"\b(mav|rms|wl|zc|ssc|wamp|iemg|var|std|mean|mnf|mdf|kurt\w*|skew\w*)\d*\b")
_DERIVED = re.compile(r"\b(integrated|rectified|rms|envelope)\b")
_NUMBERED = re.compile(r"(.*?) ?(\d+)(\D*)")
_ELECTRODE = re.compile(r"|c|ch|chan|channel|e|electrode|sensor|pod|myo|data|samples|signal|raw")
_SIDE = re.compile(r"\b(left|right|l|r|(myo|band|arm) ?\d)\b")


def normalise_name(name: str) -> str:
    """`"EMG_1 (mV)" -> "emg 1"`."""
    return " ".join(re.split(r"[\W_]+", _UNIT.sub("", name[:200]).casefold())).strip()


def label_rank(name: str) -> int | None:
    return next((i for i, pattern in enumerate(_LABELS) if pattern.fullmatch(name)), None)


def is_time(name: str) -> bool:
    return bool(_TIME.fullmatch(name))


def unit_of_time(cell: str) -> float | None:
    """In seconds, from a header cell as it is written, such as `X [s]` or `timeMs`."""
    words = re.findall(
        r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?<!illi|icro|nano)(?=[A-Z][a-z])", " ", cell).casefold()
    )
    words = [re.sub(r"^time(stamp)?(?=[mun]s$|millis|micros|sec)", "", word) for word in words]
    return next(
        (u for w in words[::-1] for p, u in _TIME_UNITS.items() if re.fullmatch(p, w)), None
    )


def unit_in(cell: str) -> str | None:
    """The unit that a header cell ends on."""
    found = _WRITTEN_UNIT.search(unicodedata.normalize("NFKC", cell[-200:]))
    return known_unit(found[found.lastindex or 0]) if found else None


def known_unit(text: str) -> str | None:
    """Those of voltage are spelt as in `VOLTS`."""
    text = text.strip(" ()[]")
    folded = text.casefold()
    volts = (unit for pattern, unit in _VOLT_SPELLINGS.items() if re.fullmatch(pattern, folded))
    is_known = _OTHER_UNIT.fullmatch(folded) or any(re.fullmatch(p, folded) for p in _TIME_UNITS)
    return next(volts, text if is_known or folded == "counts" else None)


def is_motion_unit(unit: str | None) -> bool:
    return bool(unit and _OTHER_UNIT.fullmatch(unit.casefold()))


def is_other_input(name: str) -> bool:
    """A digital input, or a sensor of something else than muscles or motion."""
    return "status" in name or (bool(_OTHER_INPUT.fullmatch(name)) and not is_emg(name))


def muscles_among(titles: list[str], units: list[str | None], kinds: list[str]) -> list[int]:
    """Of a file's own list of signals: those said to be EMG, or else all that may be.

    What a program worked out from a muscle's signal is no further muscle.
    """
    described = [(normalise_name(a), normalise_name(b)) for a, b in zip(titles, kinds, strict=True)]
    able = [
        i
        for i, (title, kind) in enumerate(described)
        if not is_motion_unit(units[i]) and not is_bookkeeping(title)
        if not any(is_motion(w) or is_other_input(w) or w.startswith("mark") for w in (title, kind))
    ]
    able = [i for i in able if not _DERIVED.search(described[i][0])] or able
    return [i for i in able if is_emg(" ".join(described[i]))] or able


def features_in(names: list[str]) -> set[str]:
    return {found[1] for name in names if (found := _FEATURE.search(name))}


def is_emg(name: str) -> bool:
    return "emg" in name or "exg" in name


def is_clip(name: str) -> bool:
    return bool(_CLIP.fullmatch(name))


def is_motion(name: str) -> bool:
    return bool((_MOTION_PART if is_emg(name) else _MOTION).fullmatch(name))


def is_rate(name: str) -> bool:
    return bool(_RATE.fullmatch(name))


def is_bookkeeping(name: str) -> bool:
    known = (_RATE, _TIME, _COUNTER, _CLIP, _ABOUT, *_LABELS)
    return any(pattern.fullmatch(name) for pattern in known)


def family_and_number(name: str) -> tuple[str, int | None]:
    """`"left emg 3" -> ("left emg", 3)`."""
    match = _NUMBERED.fullmatch(name)
    return (f"{match[1]}{match[3]}", int(match[2][:9])) if match else (name, None)


def is_electrode_family(family: str) -> bool:
    return bool(_ELECTRODE.fullmatch(without_side(family)))


def is_electrode(name: str) -> bool:
    """Whether it says that it is a channel, as `emg` and `ch3` do."""
    family, number = family_and_number(name)
    return is_emg(family) or bool(family and number is not None and is_electrode_family(family))


def without_side(family: str) -> str:
    return " ".join(_SIDE.sub("", family).split())
