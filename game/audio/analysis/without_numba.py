"""Loading librosa with its inner loops run as plain Python.

librosa has numba compile them when it is imported. That takes half a minute the first time, and
seconds every later time, which is longer than those that we use take uncompiled. The results are
the same, and a test holds that. This is for the worker process only, as numba is unusable after it.
"""

import re
import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np

_Function = Callable[..., Any]


def load_librosa() -> Any:
    if "numba" not in sys.modules:
        stand_in = sys.modules["numba"] = ModuleType("numba")
        vars(stand_in).update(
            jit=_unchanged, vectorize=_unchanged, guvectorize=_along_one_axis, stencil=_stencil
        )
        vars(import_module("librosa.beat"))["range"] = _range_of_floats
    return import_module("librosa")


def _unchanged(*_: object, **__: object) -> Callable[[_Function], _Function]:
    return lambda function: function


def _along_one_axis(
    signatures: list[str], layout: str, **_: object
) -> Callable[[_Function], _Function]:
    """For a function that fills its last arguments, called on one-dimensional arrays."""
    inputs = layout.partition("->")[0].count("(")
    output_types = re.findall(r"(\w+)\[", signatures[-1])[-layout.partition("->")[2].count("(") :]

    def wrap(function: _Function) -> _Function:
        def call(*arguments: Any) -> Any:
            outputs = arguments[inputs:] or [np.zeros(len(arguments[0]), t) for t in output_types]
            function(*arguments[:inputs], *(np.atleast_1d(output) for output in outputs))
            return outputs[0] if len(outputs) == 1 else outputs

        return call

    return wrap


def _stencil(function: _Function) -> _Function:
    """In a stencil, `x[k]` is every element's neighbour at distance k. The edges are zero."""

    def call(array: Any) -> Any:
        return np.pad(function({-1: array[:-2], 0: array[1:-1], 1: array[2:]}), 1)

    return call


def _range_of_floats(*limits: float) -> range:
    return range(*map(int, limits))
