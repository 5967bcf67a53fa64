"""Libraries that a computer may lack, and what to tell its user then."""

import sys
from importlib import import_module
from importlib.util import find_spec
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
    "librosa": ("librosa", "adding your own music"),
    "soxr": ("soxr", "adding your own music"),
}
VISUAL_CPP = (
    "Install the Microsoft Visual C++ Redistributable from Microsoft's website, "
    "and start Flexbeat again."
)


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
    if is_download():
        cause = "which this download leaves out. Install Flexbeat with Python to have it."
    else:
        cause = (
            "which is not installed. Its makers do not build it for every computer and Python. "
            "Install Flexbeat again with Python 3.12 or 3.13, which have the most."
        )
    return f"{use[0].upper()}{use[1:]} needs {name}, {cause}"


def why_not_loaded(module: str, error: str) -> str:
    fix = VISUAL_CPP if sys.platform == "win32" else "Install Flexbeat again."
    return f"{OPTIONAL[module][0]} does not load ({error.strip()[:120]}). {fix}"


def needs_extra(device: str, library: str, extra: str) -> str:
    if is_download():
        return f"{device} needs {library}, which this download lacks. Install Flexbeat with Python."
    return f'{device} needs {library}. In the clone, run: pip install ".[{extra}]"'
