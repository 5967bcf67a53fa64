"""The released name of `python -m tests.support.make_fixtures`."""

import runpy

runpy.run_module("tests.support.make_fixtures", run_name="__main__")
