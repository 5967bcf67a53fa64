"""Text that has many numbers in it, but is no table."""

import re

from gestures.errors import NoRecordingError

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
