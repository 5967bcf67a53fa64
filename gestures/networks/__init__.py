"""Networks. Outside the training process, import only `process`, `recipe` and `runtime`."""

import os

# ONNX Runtime reports its use to Microsoft, unless this is set before it is first imported.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
