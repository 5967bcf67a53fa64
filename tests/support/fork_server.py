"""Starts Flexbeat's child processes by forking one that has loaded the libraries already.

Each is still a process of its own, with its own arguments, environment, pipes and exit code. It
only skips the imports, which take a second, or six with TensorFlow. Tests of start-up and of
signals use `programs.FLEXBEAT` instead. Only Linux forks safely, so elsewhere this does nothing.
"""

import atexit
import gc
import json
import os
import runpy
import select
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
import warnings
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path

from gestures.io import pipes

FOLDER_VARIABLE = "FLEXBEAT_TEST_FORK_SERVERS"
TRAINER = "gestures.trainer.main"
PRELOADED = {
    "usual": (
        *("scipy.signal", "scipy.io", "sklearn.svm", "sklearn.ensemble", "matplotlib.figure"),
        *("calibration.worker.jobs", "game.cli.play", "game.cli.typing", "game.report.writing"),
        *("game.cli.control", "game.cli.evaluate", "gestures.evaluation.pictures", "edfio"),
    ),
    "trainer": ("gestures.trainer.loop", "gestures.trainer.keystrokes", "tf2onnx"),
}
_STARTS_CHILDREN = ("gestures.io.children", "gestures.io.pipes")
_usual_command = pipes.child_command

# Hands over its pipes, and ends as the forked process does. Killing it kills that process.
_CLIENT = """
import json, os, socket, sys
with socket.socket(socket.AF_UNIX) as server:
    server.connect(sys.argv[1])
    socket.send_fds(server, [b"."], [0, 1, 2])
    server.sendall(json.dumps([sys.argv[2:], os.getcwd(), dict(os.environ)]).encode() + b"\\n")
    os._exit((server.recv(1) or b"\\xff")[0])
"""


def command(module, with_tensorflow=False):
    """In place of `python -m module`."""
    if not (folder := os.environ.get(FOLDER_VARIABLE)):
        return _usual_command(module)
    address = Path(folder, "trainer" if with_tensorflow or module == TRAINER else "usual")
    return [sys.executable, "-I", "-S", "-c", _CLIENT, str(address), module]


def use_for_children():
    for name in _STARTS_CHILDREN:
        import_module(name).child_command = command


@contextmanager
def running():
    """For this process and those that it starts. Each server ends when its input closes."""
    if sys.platform != "linux" or FOLDER_VARIABLE in os.environ:
        yield
        return
    with tempfile.TemporaryDirectory() as folder:
        os.environ[FOLDER_VARIABLE], servers = folder, []
        environment = pipes.child_environment() | {"TF_CPP_MIN_LOG_LEVEL": "2"}
        for name in PRELOADED:
            with socket.socket(socket.AF_UNIX) as listener:
                listener.bind(str(Path(folder, name)))
                listener.listen(64)
                number = listener.fileno()
                arguments = [*_usual_command(__name__), name, str(number)]
                options = {"stdin": subprocess.PIPE, "stderr": subprocess.DEVNULL}
                servers.append(
                    subprocess.Popen(arguments, pass_fds=[number], env=environment, **options)
                )
        try:
            yield
        finally:
            del os.environ[FOLDER_VARIABLE]
            for server in servers:
                server.kill()
                server.communicate()


def serve(name, listener):
    gc.set_threshold(50_000)
    for module in PRELOADED[name]:
        with suppress(ImportError):  # TensorFlow has no wheel for some systems
            import_module(module)
    gc.freeze()  # a child that searched the libraries for garbage would copy all their memory
    use_for_children()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    warnings.filterwarnings("ignore", "This process .* is multi-threaded")
    while 0 not in select.select([0, listener], [], [])[0]:
        with listener.accept()[0] as client:
            if not os.fork():
                listener.close()
                try:
                    client.send(bytes([_run_for(client)]))
                finally:
                    os._exit(0)


def _run_for(client):
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    for number, handed in enumerate(socket.recv_fds(client, 1, 3)[1]):
        os.dup2(handed, number)
        os.close(handed)
    sys.stdin, sys.stdout = open(0), open(1, "w")  # noqa: SIM115 - they last as long as we do
    sys.stderr = open(2, "w", buffering=1)  # noqa: SIM115
    sys.argv, folder, environment = json.loads(client.makefile().readline())
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)

    def end_with_the_client():
        client.recv(1)
        os.kill(os.getpid(), signal.SIGKILL)

    threading.Thread(target=end_with_the_client, daemon=True).start()
    if not hasattr(sys.modules.get(sys.argv[0]), "__path__"):
        sys.modules.pop(sys.argv[0], None)  # it is about to run as the main module
    try:
        runpy.run_module(sys.argv[0], run_name="__main__")
    except SystemExit as ending:
        return ending.code or 0
    except BaseException:
        traceback.print_exc()
        return 1
    finally:
        threading._shutdown()  # as Python does on its way out
        atexit._run_exitfuncs()
        sys.stdout.flush()
        sys.stderr.flush()
    return 0


if __name__ == "__main__":
    serve(sys.argv[1], socket.socket(fileno=int(sys.argv[2])))
