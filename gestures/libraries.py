"""Libraries that a computer may lack, and what to tell its user then."""

import shlex
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from gestures.errors import FlexbeatError

# Module -> its name in prose, and what cannot be done without it.
OPTIONAL = {
    "tensorflow": ("TensorFlow", "training a neural network"),
    "onnxruntime": ("ONNX Runtime", "running a neural network"),
    "onnx": ("ONNX", "opening a neural network"),
    "h5py": ("h5py", "reading HDF5 and MATLAB 7.3 files"),
    "pyxdf": ("pyxdf", "reading XDF files"),
    "wfdb": ("wfdb", "reading WFDB records"),
    "pywt": ("PyWavelets", "typing by single taps"),
    "av": ("PyAV", "adding your own music"),
}
VISUAL_CPP = (
    "Install the Microsoft Visual C++ Redistributable from Microsoft's website, "
    "and start Flexbeat again."
)
_FULLEST_PYTHONS = ("3.13", "3.12")  # those with the most wheels


class MissingLibraryError(FlexbeatError):
    """A feature needs a library that this computer does not have."""


def is_download() -> bool:
    """Whether this is the folder that runs without Python."""
    return bool(getattr(sys, "frozen", False))


def is_installed(module: str) -> bool:
    return find_spec(module) is not None


def require(*modules: str) -> None:
    """Refuse unless these are installed. It does not load them, which is slow."""
    for module in modules:
        if not is_installed(module):
            raise MissingLibraryError(lack_of(module))


def load(module: str) -> ModuleType:
    require(module)
    try:
        return import_module(module)
    except (ImportError, OSError) as error:
        raise MissingLibraryError(why_not_loaded(module, str(error))) from error


def lack_of(module: str) -> str:
    name, use = OPTIONAL[module]
    return needs_extra(use[0].upper() + use[1:], name)


def why_not_loaded(module: str, error: str) -> str:
    name = OPTIONAL[module][0]
    if sys.platform == "win32":
        cure = VISUAL_CPP
    elif is_download():
        cure = "Unpack the download again."
    elif _is_made_by_start():
        cure = f"Delete the folder {sys.prefix}, and run start.py again."
    else:
        cure = _pip_advice("--force-reinstall", _requirement(name) or module)
    return f"{name} does not load ({error.strip()[:120]}). {cure}"


def needs_extra(use: str, name: str) -> str:
    """`name` is that of a package that Flexbeat or an extra asks for, in any letter case."""
    return f"{use} needs {name}, which is not installed. {_cure(name)}"


def _cure(name: str) -> str:
    """A step that gets the library to this Python, or else to one that can have it."""
    if is_download():
        return "This download leaves it out. To have it, install Flexbeat with Python."
    if requirement := _requirement(name):
        return _pip_advice(requirement)
    for version in _FULLEST_PYTHONS:
        if _requirement(name, python_version=version):
            python = f"py -{version}" if sys.platform == "win32" else f"python{version}"
            step = "start.py" if _is_made_by_start() else "-m pip install ."
            return (
                f"It is not made for this Python. Install Python {version}, and in Flexbeat's "
                f"folder run: {python} {step}"
            )
    return "It is not made for this kind of computer, so use another for that."


def _requirement(name: str, **otherwise: str) -> str:
    """What Flexbeat asks pip for, here or where some markers are `otherwise`. It may be nothing."""
    # Imported here, as they would slow every start.
    from importlib.metadata import requires

    from packaging.requirements import Requirement

    package = "av" if name == "PyAV" else name.lower().replace(" ", "")
    for each in map(Requirement, requires("flexbeat") or ()):
        if each.name.removesuffix("-cpu") == package and (
            each.marker is None or each.marker.evaluate({"extra": "dev", **otherwise})
        ):  # dev has the packages of the other extras
            return f"{each.name}{each.specifier}"
    return ""


def _pip_advice(*arguments: str) -> str:
    """With this Python's whole path, because a bare `pip` may belong to another."""
    if sys.platform == "win32":
        quoted = " ".join(f'"{each}"' for each in arguments)
        return f'In Command Prompt, run: "{sys.executable}" -m pip install {quoted}'
    return f"In a terminal, run: {shlex.join([sys.executable, '-m', 'pip', 'install', *arguments])}"


def _is_made_by_start() -> bool:
    return Path(sys.prefix, "flexbeat-installed.txt").exists()
