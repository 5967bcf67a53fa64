"""The papers' classifiers and `auto`: running them, and asking the trainer for new networks."""

import os

# ONNX Runtime reports its use to Microsoft, unless this is set before it is first imported.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
