"""A desktop entry, as the freedesktop.org specification has it."""

import re
from pathlib import Path

import platformdirs

_NAME, _MARK = "flexbeat.desktop", "X-Flexbeat=true"
_ENTRY = """[Desktop Entry]
Type=Application
Name=Flexbeat
Comment=Make music with your hand
Exec={program}
Icon={icon}
Terminal=false
Categories=Game;
{mark}
"""


def places(desktop: Path) -> tuple[Path, Path]:
    return platformdirs.user_data_path() / "applications" / _NAME, desktop / _NAME


def is_ours(path: Path) -> bool:
    return path.is_file() and _MARK.encode() in path.read_bytes()


def write(path: Path, command: list[str], png: bytes, icons: Path) -> None:
    (icon := icons.absolute() / "flexbeat.png").write_bytes(png)
    program = _escaped(" ".join(map(_quoted, command)))
    entry = _ENTRY.format(program=program, icon=_escaped(str(icon)), mark=_MARK)
    path.write_text(entry, "utf-8", "surrogateescape")
    path.chmod(0o755)


def _quoted(argument: str) -> str:
    return '"' + re.sub(r'(["`$\\])', r"\\\1", argument).replace("%", "%%") + '"'


def _escaped(value: str) -> str:
    return value.replace("\\", "\\\\").replace("\n", "\\n")
