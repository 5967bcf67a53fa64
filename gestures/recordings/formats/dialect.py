"""Whether text is a table, and how its lines part into cells, as its first lines show."""

import csv
import re
from collections import Counter
from collections.abc import Callable

from gestures.errors import NoRecordingError, RecordingError
from gestures.recordings.formats.lists import LIST_MARK, without_lists
from gestures.recordings.table import FILLERS, is_number

_DELIMITERS = ("\t", ";", "|", ",", " ")  # in order of trust: a comma may be a decimal mark
_JUDGED_LINES = 200
# What loggers print around their values, and what is kept of it.
_PRINTED: dict[re.Pattern[str], str | Callable[[re.Match[str]], str]] = {
    re.compile(r"b'([^']*?)(?:\\r)?(?:\\n)?'"): r"\1",  # a serial port's bytes
    re.compile(r"^\(([^(\[]+,\s*[(\[].*)\)$"): r"\1",  # a tuple of a time and a list
    # The Myo SDK's example has brackets around each value.
    re.compile(r"(?:\[ *-?\d+ *\]){2,}+"): lambda found: found[0].replace("][", ","),
}
_PAIR = re.compile(r">?([^\W\d][\w ]{0,30}?) ?[:=] ?([^\s,;|]+)(?: ([mu]?[sV])\b)?[\s,;|]*")
_STAMP = re.compile(r"([\d:.]{8,}) -> ")  # of the Arduino's serial monitor
_SAVE = "Save the signal as CSV, with one row a sample."
_JSON = f"is JSON, not a table. {_SAVE}"
_KINDS = {
    r"""\{\s*["'}]|\[\s*\{""": _JSON,
    r"<[?!a-z]": f"is XML or a web page, not a table. {_SAVE}",
    r"version \S*git-lfs": "is only a Git LFS pointer to the recording. Run `git lfs pull`.",
    r"brain ?vision": "is only the header of a BrainVision recording. Export it as EDF.",
    r"%PDF": f"is a PDF. {_SAVE}",
    r"#!|(import|from) [\w.]+( import .*| as \w+)?\r?\n|#include": "is a program, not a recording.",
}
_INDENTED_NUMBER = re.compile(r"\s+[-+.\deE]+,?")


def require_table(beginning: str, name: str) -> None:
    if re.search(r"[\x01-\x08\x0e-\x19]", beginning[:1000]):
        raise NoRecordingError(
            f"{name} is not a text file, nor xlsx, MATLAB, npz, EDF, XDF or WFDB. "
            "Save it as one of these."
        )
    if re.match(r"\x00?([^\x00]\x00){2}", beginning):
        raise RecordingError(
            f"{name} seems to be UTF-16 with no byte-order mark. Save it as UTF-8."
        )
    text = beginning.lstrip()
    causes = (cause for form, cause in _KINDS.items() if re.match(form, text, re.IGNORECASE))
    is_json = _is_json_list(text) or _is_indented_json(text)
    if cause := next(causes, _JSON if is_json else None):
        raise NoRecordingError(f"{name} {cause}")


def _is_json_list(text: str) -> bool:
    """A row that Python printed closes its list on its own line."""
    first = text.splitlines()[0] if text else ""
    is_open = first.count("[") > first.count("]")
    return first.startswith("[") and (
        is_open or (first == text.strip() and "],[" in first.replace(" ", ""))
    )


def _is_indented_json(text: str) -> bool:
    """Beneath a title or a remark, its one number a line would pass for one channel."""
    lines = [line.rstrip() for line in text.splitlines()]
    if not any(line.endswith("[") for line in lines):
        return False
    return 2 * sum(bool(_INDENTED_NUMBER.fullmatch(line)) for line in lines) > len(lines)


class Dialect:
    """Where each value comes with its name, as in `EMG:512`, `header` has those names."""

    def __init__(self, opening: list[str]) -> None:
        sample = [line for line in opening if any(map(str.isdigit, line))][-_JUDGED_LINES:]
        self._printed = [
            form for form in _PRINTED if _is_usual([bool(form.search(s)) for s in sample])
        ]
        sample = [self._tidied(line) for line in sample]
        named = Counter(tuple(_pairs(line)) for line in sample).most_common(1)
        has_names = named and named[0][0] and named[0][1] > max(2, len(sample) / 2)
        self.header = list(named[0][0]) if has_names else None
        masked = [without_lists(line)[0] for line in sample]
        self._has_lists = _is_usual([LIST_MARK in line for line in masked])
        if self._has_lists:
            sample = [line.replace(LIST_MARK, "0") for line in masked]
        able = (d for d in _DELIMITERS if _is_usual([_yields_number(s, d) for s in sample]))
        self.delimiter = next(able, ",")
        is_bare = self._has_lists or not sample
        if is_bare and not any(_yields_number(line, self.delimiter) for line in sample):
            words = "".join(without_lists(line)[0] for line in opening)
            self.delimiter = max(_DELIMITERS[:-1], key=words.count)
        elif sample:
            self.delimiter = _outer_delimiter(opening, sample[-1], self.delimiter)

    @property
    def is_plain(self) -> bool:
        """Whether a line is no more than cells and delimiters."""
        return not (self._printed or self._has_lists or self.header)

    def cells(self, line: str) -> list[str]:
        """Without the empty ones at the end. Raises `csv.Error`."""
        line = self._tidied(line)
        if self.header:
            pairs = _pairs(line)
            return [pairs.get(name, "nan") for name in self.header] if pairs else ["# " + line]
        if self._has_lists:
            line, lists = without_lists(line)
            cells = _with_lists(self._split(line), lists)
        else:
            cells = self._split(line)
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def _tidied(self, line: str) -> str:
        for form in self._printed:
            line = form.sub(_PRINTED[form], line)
        return line

    def _split(self, line: str) -> list[str]:
        # Line by line, so that one stray quote cannot swallow the rows after it.
        if '"' in line:
            cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        else:
            cells = line.split(None if self.delimiter == " " else self.delimiter)
            if " " not in line and line.isprintable():
                return cells
        return [cell.strip(FILLERS) for cell in cells]


def _is_usual(findings: list[bool]) -> bool:
    return any(findings) and 2 * sum(findings) >= len(findings)


def _pairs(line: str) -> dict[str, str]:
    """Name -> value, if the line holds nothing else."""
    stamp = _STAMP.match(line)
    pairs, at = {"time": stamp[1]} if stamp else {}, stamp.end() if stamp else 0
    while found := _PAIR.match(line, at):
        pairs[f"{found[1]} ({found[3]})" if found[3] else found[1]], at = found[2], found.end()
    return pairs if at == len(line) else {}


def _outer_delimiter(opening: list[str], line: str, found: str) -> str:
    """`0.5,1;2;3,rest` under `time,emg,label` has a list in one cell."""
    cells = line.split(found)
    header = next((each for each in opening[::-1] if not any(map(str.isdigit, each))), found)
    if found in header or (is_number(cells[0]) and is_number(cells[-1])):
        return found
    outer = (d for d in _DELIMITERS[:-1] if d != found and 0 < header.count(d) == line.count(d))
    return next((d for d in outer if d not in found.join(cells[1:-1])), found)


def _with_lists(cells: list[str], lists: list[str]) -> list[str]:
    """Words before a list, as in `EMG: [1, 2]`, are left out."""
    left = iter(lists)
    cells = [re.sub(rf"^[^\W\d][\w ]*[:=]\s*(?={LIST_MARK}$)", "", cell) for cell in cells]
    return [re.sub(LIST_MARK, lambda _: next(left, ""), cell) for cell in cells]


def _yields_number(line: str, delimiter: str) -> bool:
    cells = line.replace('"', "").split(delimiter)
    return len(cells) > 1 and any(map(is_number, cells[:8]))
