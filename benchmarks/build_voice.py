"""Speak `assets/voice/prompts.toml` with Piper, and check each prompt with Whisper.

It runs in an environment of its own, because Piper is GPL and no dependency of Flexbeat.
docs/music.md has the commands. Only new or changed prompts are spoken, unless `--all` is given.
"""

import json
import re
import sys
import tomllib
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
import soundfile
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from piper import PiperVoice, SynthesisConfig
from scipy.signal import resample_poly
from transformers import pipeline

FOLDER = Path(__file__).parents[1] / "assets" / "voice"
HEARD = FOLDER / "heard.json"
_VOICES, _VOICE = "rhasspy/piper-voices", "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
# Piper never speaks the same twice. One model picks a clear take, and another one judges it.
_PICKER, _JUDGE = "openai/whisper-base", "openai/whisper-small"
_TAKES = 8
_WHISPER_RATE = 16_000
_SLOWER = 1.1
_LEVEL, _PEAK, _SILENCE = 0.13, 0.7, 0.01  # of full scale
_MARGIN_SECONDS = 0.06


def main() -> None:
    prompts = tomllib.loads((FOLDER / "prompts.toml").read_text("utf-8"))
    before = json.loads(HEARD.read_text()) if HEARD.exists() and "--all" not in sys.argv else {}
    heard = {name: before[name] for name in prompts if name in before}
    for file in FOLDER.glob("*.ogg"):
        if file.stem not in prompts:
            file.unlink()
    for name, text in prompts.items():
        file = FOLDER / f"{name}.ogg"
        if file.exists() and words(heard.get(name, "")) == words(text):
            continue
        for _ in range(_TAKES):
            soundfile.write(file, _spoken(text), _voice().config.sample_rate)
            if words(_transcript(_PICKER, file)) == words(text):
                break
        heard[name] = _transcript(_JUDGE, file)
        print(f"{name}: {heard[name]}", file=sys.stderr)
    HEARD.write_text(json.dumps(heard, indent=2, sort_keys=True) + "\n")
    unclear = [name for name, text in prompts.items() if words(heard[name]) != words(text)]
    print(f"Whisper heard {len(prompts) - len(unclear)} of {len(prompts)} prompts word for word.")
    if unclear:
        sys.exit(f"Reword these, or run this again: {', '.join(unclear)}")


def words(text: str) -> list[str]:
    return re.findall(r"[a-z]+", text.lower().replace("'", ""))


def _spoken(text: str) -> NDArray[np.float32]:
    """Without silence at its ends, and as loud as every other prompt."""
    rate = _voice().config.sample_rate
    pause = np.zeros(round(0.25 * rate), np.float32)
    sentences = _voice().synthesize(text, SynthesisConfig(length_scale=_SLOWER))
    sound = np.concatenate([part for each in sentences for part in (pause, each.audio_float_array)])
    audible, margin = np.flatnonzero(np.abs(sound) > _SILENCE), round(_MARGIN_SECONDS * rate)
    gain = min(_LEVEL / sound[audible].std(), _PEAK / np.abs(sound).max())
    return gain * sound[audible[0] - margin : audible[-1] + margin]


def _transcript(model: str, file: Path) -> str:
    """Of the file as it ships, so that the compression is judged too."""
    sound, rate = soundfile.read(file, dtype="float32")
    sound = np.pad(resample_poly(sound, _WHISPER_RATE, rate), _WHISPER_RATE // 4)
    options = {"language": "english", "num_beams": 1, "max_new_tokens": 30}
    return _whisper(model)(sound, generate_kwargs=options)["text"].strip()


@cache
def _voice() -> PiperVoice:
    return PiperVoice.load(*(hf_hub_download(_VOICES, _VOICE + end) for end in ("", ".json")))


@cache
def _whisper(model: str) -> Callable[..., dict[str, str]]:
    return pipeline("automatic-speech-recognition", model)


if __name__ == "__main__":
    main()
