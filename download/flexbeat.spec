# PyInstaller's recipe for the folder that runs without Python. download/build.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs
from PyInstaller.utils.hooks import collect_submodules, copy_metadata

from game.system.shortcuts import DOWNLOAD_NAME
from game.system.shortcuts.macos import PERMISSIONS

ROOT, ICON, LICENCES = Path(SPECPATH).parent, sys.argv[1], sys.argv[2]
PACKAGES = ("game", "calibration", "gestures")
# These are found by name while the game runs, or for their files, so no import shows them.
BY_NAME = ("brainflow", "mindrove", "pylsl", "font_fredoka_one", "font_source_sans_pro", "symspellpy")
ALSO = ("brainflow.board_shim", "mindrove.board_shim", "scipy.signal", "onnxruntime", "onnx", "h5py", "pywt")
ALSO += ("pyxdf", "wfdb", "pandas", "_cffi_backend")
# TensorFlow is larger than all the rest.
LEFT_OUT = ("tensorflow", "keras", "tf2onnx", "gestures.trainer", "distributed", "dask")
NOT_NEEDED = ("tkinter", "pytest", "hypothesis", "mypy", "IPython", "torch", "numba", "llvmlite")

files = [file.relative_to(ROOT) for name in PACKAGES for file in (ROOT / name).rglob("*")]
modules = [".".join(file.with_suffix("").parts).removesuffix(".__init__") for file in files if file.suffix == ".py"]
data = [(ROOT / file, file.parent) for file in files if file.suffix in (".npz", ".model")]
data += [(ROOT / "assets", "game/assets"), (LICENCES, "licences"), *copy_metadata("flexbeat", recursive=True)]
own_kind = {"win32": "*.dll", "darwin": "*.dylib"}.get(sys.platform, "*.so*")
for name in BY_NAME:
    data += collect_data_files(name, excludes=["lib"])
    # The makers' wheels hold libraries for every system, and an ONNX Runtime that we never call.
    native = collect_dynamic_libs(name, search_patterns=[own_kind])
    data += [(file, place) for file, place in native if "onnxruntime" not in Path(file).name]

analysis = Analysis(
    [ROOT / "download" / "entry.py"],
    pathex=[ROOT],
    datas=data,
    hiddenimports=[
        *(name for name in modules if not name.startswith(LEFT_OUT)),
        *(*BY_NAME, *ALSO, *collect_submodules("av"), *collect_submodules("winrt")),
    ],
    excludes=[*LEFT_OUT, *NOT_NEEDED],
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG"]}},
)
code = PYZ(analysis.pure)
programs = [EXE(code, analysis.scripts, exclude_binaries=True, name=DOWNLOAD_NAME, console=False, icon=ICON)]
if sys.platform == "win32":  # there a program either has a console or has none
    programs.append(EXE(code, analysis.scripts, exclude_binaries=True, name="flexbeat-terminal", icon=ICON))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name=DOWNLOAD_NAME)
if sys.platform == "darwin":
    BUNDLE(folder, name=f"{DOWNLOAD_NAME}.app", icon=ICON, bundle_identifier="org.flexbeat", info_plist=PERMISSIONS)
