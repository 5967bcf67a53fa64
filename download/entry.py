"""Where the download starts. It has no Python to run, so it is also its own child processes."""

import os
import runpy
import sys

from gestures.io.children import CHILD_WORD

if sys.platform == "linux":
    # A browser that we open must not load our copies of the system's libraries.
    os.environ["LD_LIBRARY_PATH"] = os.environ.get("LD_LIBRARY_PATH_ORIG", "")
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"

if sys.argv[1:2] == [CHILD_WORD]:
    sys.argv = sys.argv[2:]
    runpy.run_module(sys.argv[0], run_name="__main__")
else:
    from game.cli import main

    main()
