"""The headings that devices' own programs write. Each reader completes a heading and its facts."""

import re
import unicodedata
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from gestures.errors import NoRecordingError, RecordingError
from gestures.recordings import names
from gestures.recordings.formats.heading import Heading, facts_in, stated_in
from gestures.recordings.table import Stated, is_number, number

Rows = list[list[str]]

_OTHER_SENSORS = re.compile(
    r"acc|xyz|mag|ecg|eeg|eda|eog|egg|resp|pzt|rip|bvp|spo2|lux|btn|led|buz|temp|tmp|ntc|gon|fsr"
    r"|force|sync|pulse|nirs",
    re.IGNORECASE,
)
_DELSYS_LINE = re.compile(
    r"label: (.*?) sampling frequency: ([\d.,e+]+).*?(?: unit: (\S+)|$)", re.IGNORECASE
)
_RATE_IN_NAME = re.compile(r"\((\d+[.,]\d+|\d{4,5}|\d+(?= ?hz)) ?(?:hz)?\)", re.IGNORECASE)
_RATE_CELL = re.compile(r"(-?[\d.,]+) ?hz", re.IGNORECASE)
_BIOPAC_COUNT = re.compile(r"\d{1,3} channels?", re.IGNORECASE)
_VICON_MOVEMENT = ("joints", "model outputs", "segments", "trajectories")
_MINDROVE_CLOCK = 27
_UNIT_OF_ALL = re.compile(r"(measure )?units?:", re.IGNORECASE)
_SIX_DECIMALS = re.compile(r"-?\d+[.,]\d{6}")
# BrainFlow's files have no header. The column of the time stamps -> EMG channels, and their rates.
_OPENBCI_BOARDS = {13: (4, (200.0,)), 22: (8, (250.0, 1000.0)), 30: (16, (125.0, 250.0, 1000.0))}
_OTHER_BOARDS = {2: 1, 3: 2, 6: 4, 9: 8, 10: 8, 11: 8, 12: 8, 15: 8, 23: 8, 27: 8, 33: 32, 34: 32}


def describe(heading: Heading, samples: Rows, name: str) -> Stated:
    """`samples` are the first rows beneath the heading."""
    stated = stated_in([row for row in heading.above if row is not heading.header], name)
    readers: dict[str, Callable[[Heading, Rows, Stated, str], bool]] = {
        "OpenSignals": _opensignals,
        "Delsys": _delsys,
        "Noraxon": _noraxon,
        "Biometrics": _biometrics,
        "BIOPAC": _biopac,
        "Vicon": _vicon,
        "MindRove": _mindrove,
        "OpenBCI": _openbci,
        "BrainFlow": _brainflow,
    }
    found = (device for device, read in readers.items() if read(heading, samples, stated, name))
    stated.device = next(found, None)
    stated.is_exact = stated.device is not None
    for row in heading.beneath_header:
        units = {i: unit for i, cell in enumerate(row) if (unit := names.known_unit(cell))}
        stated.units = units | stated.units
    for row in heading.above:
        if _UNIT_OF_ALL.fullmatch(row[0]) and (unit := names.known_unit(row[-1])) in names.VOLTS:
            stated.units = dict.fromkeys(range(heading.width), str(unit)) | stated.units
    return stated


def _opensignals(heading: Heading, samples: Rows, stated: Stated, name: str) -> bool:
    """Its JSON is searched, not parsed, as a spreadsheet breaks it up and changes its quotes."""
    text = ",".join(cell for row in heading.above for cell in row).replace('"', "")

    def values(key: str, form: str = r"\[(.*?)\]") -> list[str]:
        return re.findall(rf"(?<![\w ]\w)(?<![a-z] )\b{key}\s*:[\s,]*{form}", text, re.IGNORECASE)

    def lists(key: str) -> Rows:
        return [re.findall(r"[^,\s][^,]*", each) for each in values(key)]

    rates, columns, sensors = values("sampling rate", r"([\d.]+)"), lists("column"), lists("sensor")
    if not (rates and columns and len(columns) == len(sensors)):
        return False
    positions = [int(each) for each in values("position", r"(\d{1,4})")]
    order = sorted(range(len(columns)), key=lambda i: positions[i] if i < len(positions) else i)
    header, kinds = list[str](), dict[int, str]()
    for i in order:
        header += columns[i]
        kinds |= dict(enumerate(sensors[i], start=max(0, len(header) - len(sensors[i]))))
    stated.channels = [i for i, kind in kinds.items() if "emg" in kind.casefold()] or [
        i for i, kind in kinds.items() if not _OTHER_SENSORS.search(kind)
    ]
    if not stated.channels:
        raise NoRecordingError(
            f"{name} has no EMG: its header lists {', '.join(kinds.values()) or 'no sensor'}. "
            "Choose another file, or correct the sensors' type in OpenSignals."
        )
    heading.header, heading.width = header, len(header)
    stated.rate, stated.is_envelope = number(rates[0]), False
    steps = np.diff([number(row[0]) for row in samples])
    if len(skips := steps[steps > 1]) and (lost := (skips - 1).sum() / len(steps)) > 0.01:
        stated.doubts.append(
            f"{name} has lost samples: its counter skips {lost:.0%} of them in the first rows. "
            "The rows are joined as they are."
        )
    if values("convertedValues", "(1)"):
        stated.units = {i: "mV" for i in stated.channels if "emg" in kinds[i].casefold()}
    else:
        stated.units = dict.fromkeys(stated.channels, "counts")
    return True


def _delsys(heading: Heading, samples: Rows, stated: Stated, name: str) -> bool:
    """EMGworks has a line for each column. Trigno Discover has the rates in or below the names."""
    lines = [_DELSYS_LINE.match(",".join(row)) for row in heading.above]
    listed = {names.normalise_name(line[1]): line for line in lines if line}
    rows = [row for row, line in zip(heading.above, lines, strict=True) if not line]
    at = next((i for i in range(len(rows))[::-1] if "emg" in " ".join(rows[i]).casefold()), None)
    if at is None or rows[at][0].endswith(":"):  # a setting, as in BTS's `Type: Emg tracks`
        return False
    header, rates = rows[at], dict[int, float]()
    for i, cell in enumerate(unicodedata.normalize("NFKC", title) for title in header):
        beneath = (_RATE_CELL.fullmatch(row[i]) for row in rows[at + 1 :] if i < len(row))
        if line := listed.get(names.normalise_name(cell)):
            rates[i] = number(line[2])
            stated.units |= {i: unit} if (unit := names.known_unit(line[3] or "")) else {}
        elif found := _RATE_IN_NAME.search(cell) or next(filter(None, beneath), None):
            rates[i] = number(found[1])
    is_named = any("trigno discover" in " ".join(row).casefold() for row in rows[:at])
    if not (is_named or any(rates.get(i, 0) >= 50 for i in rates if "emg" in header[i].casefold())):
        return False
    stated.rates = {i: rate for i, rate in rates.items() if rate > 0}
    owners = [row for row in rows[:at] if not re.match(r"sensor mode|.*:$", row[0], re.IGNORECASE)]
    if owners and len(owners[-1]) > 1:
        sensors = [next(filter(None, owners[-1][i::-1]), "") for i in range(len(header))]
        hearts = [i for i, each in enumerate(sensors) if re.search(r"(?i)\be[ck]g\b", each)]
        stated.channels = [
            i
            for i, title in enumerate(map(names.normalise_name, header))
            if re.fullmatch(r"emg( \w+)?", title) and i not in hearts
        ] or None
    if len(samples[0]) > len(header):
        stated.doubts.append(
            f"{name} has markers beside its samples, which are not read. For labels, save them "
            "with the columns time and label, and give --labels-from."
        )
    heading.header, heading.width = header, len(header)
    heading.is_open_ended = True
    return True


def _noraxon(heading: Heading, samples: Rows, stated: Stated, name: str) -> bool:
    facts = next(filter(None, (facts_in(*pair) for pair in pairwise(heading.above))), {})
    if "begin time" not in facts:
        return False
    for i, title in enumerate(map(names.normalise_name, heading.header or [])):
        unit = facts.get("time units" if names.is_time(title) else "units", "")
        if title not in ("activity", "marker") and (known := names.known_unit(unit)):
            stated.units[i] = known
    return True


def _biometrics(heading: Heading, samples: Rows, stated: Stated, name: str) -> bool:
    text = "\n".join(" ".join(row) for row in heading.above)
    listed = re.findall(r"(?im)^channel \d+: '(.*?)'.*engineering units: ([^\s,]+)", text)
    if not 0 < len(listed) <= len(samples[0]):
        return False
    heading.width = len(samples[0])
    heading.header = [f"{title} ({unit})" for title, unit in listed]
    heading.header += ["digital"] * (heading.width - len(listed))
    rate = re.search(r"(?i)(\d+) samples per second", text)
    stated.rate = float(rate[1]) if rate else stated.rate
    return True


def _biopac(heading: Heading, samples: Rows, stated: Stated, name: str) -> bool:
    """Each channel has a line for its name and one for its unit. A row of counts comes last."""
    lines = [" ".join(row) for row in heading.above]
    at = next((i for i, line in enumerate(lines) if _BIOPAC_COUNT.fullmatch(line)), None)
    if not (at and "/sample" in lines[at - 1].casefold()):
        return False
    count, listed = int(lines[at].split()[0]), lines[at + 1 :]
    listed, header = listed[: 2 * count], next(iter(heading.above[at + 1 + 2 * count :]), None)
    if len(listed) < 2 * count or (header and not re.fullmatch(r"(?i)ch\d+", header[-1])):
        raise RecordingError(
            f"{name} is BIOPAC's, but does not list a name and a unit for each of its {count} "
            "channels. Export it again, with a unit for each."
        )
    if header and "".join(samples[0]).isdecimal() and not is_number(heading.above[-1][-1]):
        heading.above.append(samples[0])
    clock = [f"time ({header[0]})"] if header and len(header) > count else []
    heading.header, heading.width = clock + listed[::2], len(clock) + count
    units = [*[None for _ in clock], *map(names.known_unit, listed[1::2])]
    stated.units = {i: unit for i, unit in enumerate(units) if unit}
    stated.channels = names.muscles_among(heading.header, units, [""] * len(units)) or None
    return True


def _vicon(heading: Heading, samples: Rows, stated: Stated, name: str) -> bool:
    """Each section has a title, and its own rate beneath it. The muscles are under `Devices`."""
    for title, rate in pairwise(heading.above):
        section = "".join(title).casefold() if is_number(rate[0]) else ""
        if section == "devices":
            stated.rate, heading.ends_at = number(rate[0]), (*_VICON_MOVEMENT, "events")
            return True
        if section in _VICON_MOVEMENT:
            raise NoRecordingError(
                f"{name} begins with Vicon's {title[0]}, which are not muscles. "
                "Export it again, with Devices alone."
            )
    return False


def _mindrove(heading: Heading, samples: Rows, stated: Stated, name: str) -> bool:
    """Its library writes no header. The muscles come first, and a counter before the time."""
    whole = [row for row in samples[:200] if len(row) == heading.width]
    if heading.header or not whole or _unix_column(whole[-1]) != _MINDROVE_CLOCK:
        return False
    if heading.width < 30 or not _is_counter([row[_MINDROVE_CLOCK - 1] for row in whole]):
        return False
    heading.header = [f"EXG {i + 1}" if i < 8 else f"other {i + 1}" for i in range(heading.width)]
    heading.header[_MINDROVE_CLOCK] = "timestamp"
    stated.usual_rates, stated.is_envelope = (500.0,), False
    return True


def _openbci(heading: Heading, samples: Rows, stated: Stated, name: str) -> bool:
    """Before version 5, its program wrote no header: a counter, the channels, and then motion."""
    text = "\n".join(" ".join(row) for row in heading.above)
    if not re.search(r"(?im)^%\s*openbci raw", text):
        return False
    stated.is_envelope = False
    if heading.header is None or heading.header[0].startswith("%"):
        heading.width = width = len(samples[len(samples) // 2])
        said = re.search(r"(?i)number of channels\W+(\d{1,3})", text)
        able = (4,) if stated.rate == 200 else (16, 8, 4)  # only a Ganglion runs at 200 Hz
        count = int(said[1]) if said else next((n for n in able if n < width), width - 1)
        heading.header = _numbered(width, min(count, width - 1), samples)
    titles_ = map(names.normalise_name, heading.header)
    stated.units = {i: "uV" for i, title in enumerate(titles_) if names.is_emg(title)}
    return True


def _brainflow(heading: Heading, samples: Rows, stated: Stated, name: str) -> bool:
    """A counter, the channels, other rows of the board, Unix time, and in newer files a marker."""
    header = heading.header or [""] * heading.width
    # pandas puts an index first and numbers the columns, and people add a label.
    start = int(header[:2] == ["", "0"])
    named = [title for title in header if title and not title.isdigit()]
    stop = heading.width - len(named)
    whole = [row[start:stop] for row in samples[:200] if len(row) >= stop]
    clock = _unix_column(whole[-1]) if whole and header[stop:] == named else None
    if clock is None or clock < stop - start - 2 or not _is_counter([row[0] for row in whole]):
        return False
    if clock in _OPENBCI_BOARDS:
        count, stated.usual_rates = _OPENBCI_BOARDS[clock]
    elif clock in _OTHER_BOARDS and all(map(_SIX_DECIMALS.fullmatch, whole[-1])):
        count = _OTHER_BOARDS[clock]
    else:
        return False
    heading.header = [*header[:start], *_numbered(stop - start, count, whole), *named]
    if not all(map(is_number, samples[-1][-1:])) and not named:
        heading.header[-1] = "label"
    stated.is_envelope = False
    stated.units = dict.fromkeys(range(start + 1, start + count + 1), "uV")
    return True


def _numbered(width: int, count: int, samples: Rows) -> list[str]:
    header = ["counter", *(f"EXG {i + 1}" for i in range(count))]
    header += [f"other {i + 1}" for i in range(len(header), width)]
    if (clock := _unix_column(samples[-1])) is not None and count < clock < width:
        header[clock] = "timestamp"
    return header


def _unix_column(row: list[str]) -> int | None:
    stamps = (i for i, v in enumerate(map(number, row)) if 1e9 < v < 3e9 or 1e12 < v < 3e12)
    return max(stamps, default=None)


def _is_counter(cells: list[str]) -> bool:
    values = [number(cell) for cell in cells if is_number(cell)]
    steps = [after - before for before, after in pairwise(values)]
    return sum(step in (0, 1, 2) for step in steps) > 0.7 * len(steps) and any(steps)
