"""The trained weights as an ONNX graph that takes and returns the LSTMs' state.

It is built here, because Keras exports a recurrent layer with state as a slow loop.
"""

from typing import Any

import numpy as np

from gestures.arrays import Floats
from gestures.io.archive import Arrays
from gestures.libraries import load
from gestures.networks.runtime import open_session, run
from gestures.typing.ctc.shape import STATE, NetworkShape, Shape

NORM_EPSILON = 1e-3
_STATES = ("h0", "c0", "h1", "c1")


class KeystrokeNetwork:
    """The shape's `inputs` and a state -> `(frames, 33)` probabilities, and the next state."""

    def __init__(self, weights: Arrays, shape: Shape, channels: int) -> None:
        self._session = open_session(_graph(weights, shape, channels))

    def __call__(
        self, inputs: Floats, state: list[Floats] | None = None
    ) -> tuple[Floats, list[Floats]]:
        state = state or [np.zeros((1, 1, STATE), np.float32)] * len(_STATES)
        feed = {"signal": np.ascontiguousarray(inputs), **dict(zip(_STATES, state, strict=True))}
        chances, *state = run(self._session, feed)
        return chances, state


def _graph(weights: Arrays, shape: Shape, channels: int) -> bytes:
    load("onnx")
    from onnx import TensorProto, helper, numpy_helper

    nodes, constants = list[Any](), list[Any]()

    def add(operator: str, *inputs: Any, outputs: tuple[str, ...] = (), **attributes: Any) -> str:
        """An input is a name, or a constant."""
        names = []
        for each in inputs:
            if not isinstance(each, str):
                array = np.asarray(each)
                array = array.astype(np.float32 if array.dtype.kind == "f" else np.int64)
                constants.append(numpy_helper.from_array(array, f"constant{len(constants)}"))
            names.append(each if isinstance(each, str) else constants[-1].name)
        name = f"node{len(nodes)}"
        nodes.append(helper.make_node(operator, names, [name, *outputs], **attributes))
        return name

    def normalised(name: str) -> tuple[Floats, Floats]:
        """A layer's kernel and bias, with the batch normalisation after it folded in."""
        gain, shift, mean, variance = (weights[f"{name}_norm/{i}"].astype(float) for i in range(4))
        gain = gain / np.sqrt(variance + NORM_EPSILON)
        return weights[f"{name}/0"] * gain, shift - mean * gain

    x = "signal"
    if isinstance(shape, NetworkShape):
        size = [channels, "samples", 1]
        x = add("Reshape", x, [0, 1, -1])  # the channels pass through the convolutions as a batch
        for i, pool in enumerate(shape.pools):
            kernel, bias = normalised(f"conv{i}")
            x = add("Relu", add("Conv", x, kernel[0].transpose(2, 1, 0), bias))
            x = add("MaxPool", x, kernel_shape=[pool], strides=[pool])
        x = add("Reshape", add("Transpose", x, perm=[2, 0, 1]), [0, -1])
    else:
        size = ["frames", shape.features(channels)]
    x = add("Reshape", add("Relu", add("Gemm", x, *normalised("merge"))), [0, 1, -1])
    for i in range(2):
        # Keras orders the gates input, forget, cell, output; ONNX input, output, forget, cell.
        order = np.arange(4 * STATE).reshape(4, STATE)[[0, 3, 1, 2]].ravel()
        kernel, recurrent, bias = (weights[f"lstm{i}/{n}"].T[order][None] for n in range(3))
        parts = (kernel, recurrent, np.hstack([bias, 0 * bias]), "", f"h{i}", f"c{i}")
        x = add("LSTM", x, *parts, outputs=(f"h{i}_next", f"c{i}_next"), hidden_size=STATE)
        x = add("Reshape", x, [0, 1, -1])
    x = add("Reshape", x, [0, -1])
    for i in range(2):
        x = add("Relu", add("Gemm", x, *normalised(f"dense{i}")))
    x = add("Softmax", add("Gemm", x, weights["keys/0"], weights["keys/1"]))

    def tensor(name: str, size: list[Any] | None = None) -> Any:
        return helper.make_tensor_value_info(name, TensorProto.FLOAT, size)

    inputs = [
        tensor("signal", size),
        *(tensor(s, [1, 1, STATE]) for s in _STATES),
    ]
    outputs = [tensor(x), *(tensor(f"{state}_next") for state in _STATES)]
    graph = helper.make_graph(nodes, "keystrokes", inputs, outputs, constants)
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
    return model.SerializeToString()
