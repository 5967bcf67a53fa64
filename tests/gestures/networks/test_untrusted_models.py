"""A model file from a stranger costs no more time or memory than a real one."""

import io
import tracemalloc
import zipfile

import numpy as np
import onnx
import pytest
from onnx import TensorProto, helper, numpy_helper

from calibration.profiles.profile_file import ProfileFile
from gestures import FlexbeatError, Model, Recording, TypingModel
from gestures.io import archive
from gestures.typing.model import SIMULATED_MODEL
from tests.support.programs import ROOT

FFNN = ROOT / "tests" / "fixtures" / "v1" / "ffnn.model"


def constant(graph, name, value):
    graph.initializer.append(numpy_helper.from_array(np.asarray(value), name))
    return name


def loop(graph, steps, grows=False):
    def value(name, kind):
        return helper.make_tensor_value_info(name, kind, None)

    go, x = (value("go", TensorProto.BOOL), value("x", TensorProto.FLOAT))
    turn = (
        helper.make_node("Concat", ["x", "x"], ["y"], axis=0)
        if grows
        else helper.make_node("Tanh", ["x"], ["y"])
    )
    nodes = [turn, helper.make_node("Identity", ["go"], ["on"])]
    outputs = [value("on", TensorProto.BOOL), value("y", TensorProto.FLOAT)]
    body = helper.make_graph(nodes, "body", [value("i", TensorProto.INT64), go, x], outputs)
    inputs = [constant(graph, "steps", steps), constant(graph, "yes", True), graph.input[0].name]
    return [helper.make_node("Loop", inputs, ["extra"], body=body)]


def expanded(graph, size):
    inputs = [constant(graph, "one", np.float32(1)), constant(graph, "size", [size, size])]
    return [helper.make_node("Expand", inputs, ["extra"])]


ADDITIONS = {
    "loops for longer": lambda graph: loop(graph, 100_000),
    "grows as it loops": lambda graph: loop(graph, 12, grows=True),
    "far more work": lambda graph: expanded(graph, 6000),
    "far more work than": lambda graph: [
        *expanded(graph, 1500),
        helper.make_node("MatMul", ["extra"] * 2, ["more"]),
    ],
    "operator Sin": lambda graph: [helper.make_node("Sin", [graph.input[0].name], ["extra"])],
}


@pytest.mark.parametrize("reason", ADDITIONS)
def test_a_graph_that_training_cannot_have_made_is_refused_before_it_runs(reason, monkeypatch):
    header, arrays = archive.unpack(FFNN.read_bytes(), "model", 1)
    network = onnx.load_from_string(arrays["classifier/graph"].tobytes())
    network.graph.node.extend(ADDITIONS[reason](network.graph))
    arrays["classifier/graph"] = np.frombuffer(network.SerializeToString(), np.uint8)
    monkeypatch.setattr("onnxruntime.InferenceSession", lambda *_: pytest.fail("it was loaded"))
    with pytest.raises(FlexbeatError, match="damaged") as refusal:
        Model.from_bytes(archive.pack("model", 1, header, arrays))
    assert reason in str(refusal.value.__cause__)


@pytest.mark.parametrize("member", ["header.npy", "more.npy"])
@pytest.mark.parametrize(
    ("sound", "load", "megabytes"),
    [
        (FFNN.read_bytes, Model.from_bytes, 24),
        (SIMULATED_MODEL.read_bytes, TypingModel.from_bytes, 32),
        (Recording(np.zeros((9, 1))).to_bytes, Recording.from_bytes, 96),
        (
            FFNN.with_name("profile.flexbeat").read_bytes,
            lambda d: ProfileFile.from_bytes(d, ""),
            140,
        ),
    ],
)
def test_a_small_file_cannot_unpack_to_fill_the_memory(sound, load, megabytes, member):
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(sound())) as old,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in set(old.namelist()) - {member}:
            new.writestr(name, old.read(name))
        with new.open(member, "w") as file:
            np.save(file, np.zeros(megabytes * 2**20, np.uint8))
    tracemalloc.start()
    try:
        with pytest.raises(FlexbeatError):
            load(buffer.getvalue())
        assert tracemalloc.get_traced_memory()[1] < 8 * 2**20
    finally:
        tracemalloc.stop()
