"""Uses a built download as a person would.

python download/check.py PROGRAM
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

FIXTURES = Path(__file__).absolute().parents[1] / "tests" / "fixtures"


def main(program: str, home: str) -> None:
    def run(*arguments: object, fails: bool = False) -> str:
        done = subprocess.run(
            [program, *map(str, arguments)],
            cwd=home,
            env=os.environ | {"FLEXBEAT_HOME": "home", "FLEXBEAT_BLOCK": "bluetooth,boards"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
        )
        assert bool(done.returncode) == fails, (arguments, done.stdout, done.stderr)
        return done.stderr if fails else done.stdout

    # An old profile is brought up to date by the training process, before it plays.
    run("profiles", "import", FIXTURES / "v1" / "profile.flexbeat")
    play = ("play", "--profile", "Zoë", "--level", 1, "--source", "sim:seed=1", "--json")
    result = json.loads(run(*play, "--headless"))
    assert result["hits"] > 0.8 * result["notes"] > 0, result
    recording = FIXTURES / "v3" / "recording.edf"
    assert "fist" in run("predict", FIXTURES / "v3" / "ffnn.model", recording, "--events")
    # These readers load their libraries by name.
    Path(home, "a.hea").write_text("a 1 200 400\na.dat 16 200 16 0 0 0 0 EMG\n")
    Path(home, "a.dat").write_bytes(bytes(range(200)) * 4)
    assert json.loads(run("inspect", "a.hea", "--json", "--plot", "a.png"))["samples"] == 400
    Path(home, "a.xdf").write_bytes(b"XDF:")
    assert "no stream of EMG" in run("inspect", "a.xdf", fails=True)
    refusal = run("train", recording, "--classifier", "ffnn", "--out", "m", fails=True)
    assert "This download leaves it out" in refusal, refusal
    (song,) = FIXTURES.glob("songs-v1/*/sound.ogg")
    assert json.loads(run("songs", "add", song, "--json"))["beats"]
    # On a Mac, the program lies one folder deeper.
    folder = Path(program).parents[1] if sys.platform == "darwin" else Path(program).parent
    assert any(folder.rglob("licences/GPL-3.txt")), "FFmpeg may not be passed on without it"
    run("report", "--simulated")
    Path(home, "shared").mkdir()
    run("link", "Zoë", "--folder", "shared")
    run(*play, "--headless")  # which ends with a sync
    assert not json.loads(run("sync", "--json"))[0]["sent"]
    for board in ("brainflow", "mindrove"):
        run(
            "record",
            "--headless",
            "--seconds",
            1,
            "--source",
            f"{board}:synthetic",
            "--out",
            f"{board}.csv",
        )
    print(f"The download hit {result['hits']} of {result['notes']} notes (simulated).")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(str(Path(sys.argv[1]).absolute()), scratch)
