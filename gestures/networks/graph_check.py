"""Refusing an ONNX graph that Flexbeat's own training cannot have made.

A model file may come from anyone, and a graph is a program: a few bytes of it can ask for hours
or gigabytes. So its operators, loops and sizes are checked without running any of it.
"""

import math
from collections.abc import Iterator
from typing import Any

from gestures.libraries import load

_ELEMENTWISE = {"Add", "Sub", "Mul", "Div", "Neg", "Max", "Sqrt", "Reciprocal", "Less", "And"}
_ACTIVATIONS = {"Relu", "Elu", "Sigmoid", "Tanh", "Softplus", "Softmax"}
_LAYERS = {"MatMul", "Gemm", "Conv", "LSTM", "GRU", "BatchNormalization"}
_REDUCTIONS = {"GlobalAveragePool", "ReduceMean", "ReduceSum"}
_SELECTIONS = {"Cast", "Identity", "Shape", "Gather", "ReverseSequence", "Slice", "Split"}
_RESHAPINGS = {"Concat", "Expand", "Reshape", "Squeeze", "Transpose", "Unsqueeze"}
_OPERATORS = _ELEMENTWISE | _ACTIVATIONS | _LAYERS | _REDUCTIONS | _SELECTIONS | _RESHAPINGS
_FIRST_AXIS = "the first axis"
_MOST_NODES = 5000
_MOST_STEPS = 64  # a GRU is exported as a loop over the steps of one window
_LARGEST_KEPT_CONSTANT = 64  # larger ones are weights, whose values say nothing of shapes
# What one window may cost, in values made and in multiplications: so many, and so many a weight.
_MOST_VALUES, _MOST_PRODUCTS = (20_000_000, 4), (1_000_000_000, 2 * _MOST_STEPS)


def require_trained_graph(data: bytes) -> None:
    """Raises `ValueError` with the reason."""
    onnx = load("onnx")
    try:
        model = onnx.load_from_string(data)
        weights = _strip_weights(model)
        repeats, carried = _unroll_loops(model.graph)
        if model.functions or model.graph.sparse_initializer or len(repeats) > _MOST_NODES:
            raise ValueError("the network has parts that Flexbeat's never have")
        for node in model.graph.node:
            if node.domain or node.op_type not in _OPERATORS:
                raise ValueError(f"the network uses the operator {node.op_type}")
        shapes = _shapes(model)
        if any(shapes[before] != shapes[after] for before, after in carried):
            raise ValueError("the network grows as it loops")
        costs = [_cost(node, shapes) for node in model.graph.node]
    except ValueError:
        raise
    except Exception as error:  # ONNX's errors share no base class
        raise ValueError("the network cannot be read") from error
    for which, (allowance, ratio) in enumerate((_MOST_VALUES, _MOST_PRODUCTS)):
        total = sum(times * cost[which] for times, cost in zip(repeats, costs, strict=True))
        if total > allowance + ratio * weights:
            raise ValueError("the network asks for far more work than its size explains")


def _strip_weights(model: Any) -> int:
    """Leave only the shapes of large constants, and return how many values they had."""
    from onnx import helper

    graph, weights, small = model.graph, 0, []
    graph.input[0].type.tensor_type.shape.dim[0].dim_value = 1  # one window
    for body in (each.g for node in graph.node for each in node.attribute if each.HasField("g")):
        graph.initializer.extend(body.initializer)
    for constant in graph.initializer:
        size = math.prod(constant.dims)
        if constant.external_data or not 0 <= size <= constant.ByteSize():
            raise ValueError("the network keeps its weights elsewhere")
        weights += size
        if size <= _LARGEST_KEPT_CONSTANT:
            small.append(constant)
        else:
            graph.input.append(
                helper.make_tensor_value_info(constant.name, constant.data_type, constant.dims)
            )
    graph.ClearField("initializer")
    graph.initializer.extend(small)
    return weights


def _unroll_loops(graph: Any) -> tuple[list[int], list[tuple[str, str]]]:
    """Put one turn of each loop in its place.

    Returns how often each node runs, and the values that go into a turn and come out of it.
    """
    from onnx import numpy_helper

    constants = {constant.name: constant for constant in graph.initializer}
    nodes, repeats, carried = [], [], []
    for node in graph.node:
        if node.op_type != "Loop":
            nodes.append(node)
            repeats.append(1)
            continue
        (attribute,), steps = node.attribute, numpy_helper.to_array(constants[node.input[0]]).item()
        if not 1 <= steps <= _MOST_STEPS:
            raise ValueError("the network loops for longer than a window lasts")
        body, around = attribute.g, list(_around(node, attribute.g, steps))
        entries = len(body.input)
        nodes += [*around[:entries], *body.node, *around[entries:]]
        repeats += [0] * entries + [steps] * len(body.node) + [1] * (len(around) - entries)
        carried += [(a.name, b.name) for a, b in zip(body.input[2:], body.output[1:], strict=False)]
    graph.ClearField("node")
    graph.node.extend(nodes)
    return repeats, carried


def _around(loop: Any, body: Any, steps: int) -> Iterator[Any]:
    """Nodes that hand a loop's inputs to its body, and then those that collect its outputs."""
    from onnx.helper import make_node

    for outer, inner in zip(loop.input, body.input, strict=True):
        yield make_node("Identity", [outer], [inner.name])
    for number, (inner, outer) in enumerate(zip(body.output[1:], loop.output, strict=True)):
        if number < len(body.input) - 2:
            yield make_node("Identity", [inner.name], [outer])
        else:  # one value from every turn
            yield make_node("Unsqueeze", [inner.name, _FIRST_AXIS], [f"{outer} turn"])
            yield make_node("Concat", [f"{outer} turn"] * steps, [outer], axis=0)


def _shapes(model: Any) -> dict[str, tuple[int, ...]]:
    """Of every value whose shape follows from the input's. What the file claims is not used."""
    from onnx import TensorProto, helper, shape_inference

    graph = model.graph
    graph.ClearField("value_info")
    graph.ClearField("output")
    graph.initializer.append(helper.make_tensor(_FIRST_AXIS, TensorProto.INT64, [1], [0]))
    graph = shape_inference.infer_shapes(model, data_prop=True).graph
    tensors = {value.name: value.type.tensor_type for value in (*graph.input, *graph.value_info)}
    return {
        name: tuple(dim.dim_value for dim in tensor.shape.dim)
        for name, tensor in tensors.items()
        if tensor.HasField("shape") and all(dim.dim_value > 0 for dim in tensor.shape.dim)
    } | {constant.name: tuple(constant.dims) for constant in graph.initializer}


def _cost(node: Any, shapes: dict[str, tuple[int, ...]]) -> tuple[int, int]:
    """The values that a node makes, and its multiplications."""
    if any(name not in shapes for name in node.output if name):
        raise ValueError("the network's size cannot be told before it runs")
    values = sum(math.prod(shapes[name]) for name in node.output if name)
    first, *others = (shapes[name] for name in node.input[:3] if name)
    match node.op_type:
        case "Identity":
            return 0, 0
        case "MatMul":
            return values, values * first[-1]
        case "Gemm":
            return values, values * max(first)
        case "Conv":
            return values, values * math.prod(others[0][1:])
        case "LSTM" | "GRU":
            return values, math.prod(first[:2]) * sum(map(math.prod, others))
    return values, math.prod(first)
