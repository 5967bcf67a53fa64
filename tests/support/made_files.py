"""Made-up signal, and ways to save it as other programs do."""

import struct

import numpy as np

ORDER = ("rest", "fist", "rest", "open", "rest", "flexion")
EMG_NAMES = [f"emg{i}" for i in range(1, 9)]


def held(gesture, count, seed=0, channels=8):
    """Signed bytes, with a loudness on each channel that belongs to the gesture."""
    pattern = np.random.default_rng(list(gesture.encode())).uniform(3, 35, channels)
    noise = np.random.default_rng([seed, count, *gesture.encode()]).normal(size=(count, channels))
    return (noise * (2 if gesture == "rest" else pattern)).round().clip(-128, 127).astype(int)


def session(each=240, channels=8):
    """Samples, and a label for each."""
    parts = [held(gesture, each, seed, channels) for seed, gesture in enumerate(ORDER)]
    return np.vstack(parts), np.repeat(ORDER, each)


def text_of(*columns, header=None, above=(), separator=","):
    cells = np.column_stack([np.asarray(column).astype(str) for column in columns]).tolist()
    rows = [header, *cells] if header else cells
    return "".join(f"{line}\n" for line in [*above, *map(separator.join, rows)])


def saved(file, *columns, **layout):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text_of(*columns, **layout), encoding="utf-8")
    return file


def labels_in(recording):
    labels = np.full(len(recording), "", object)
    for span in recording.spans:
        labels[span.start : span.stop] = span.label
    return labels.tolist()


def xdf_bytes(*streams):
    """Each is a dict of `name`, `kind`, `rate`, `times` and `values`, and perhaps `offset`, by
    which its clock is behind, and `channels`, a `(label, unit, type)` for each."""

    def chunk(tag, content):
        return struct.pack("<BIH", 4, len(content) + 2, tag) + content

    data = b"XDF:" + chunk(1, b"<info><version>1.0</version></info>")
    for number, stream in enumerate(streams, start=1):
        values, start = np.asarray(stream["values"]), struct.pack("<I", number)
        is_text, offset = values.dtype.kind == "U", stream.get("offset", 0)
        described = "".join(
            f"<channel><label>{a}</label><unit>{b}</unit><type>{c}</type></channel>"
            for a, b, c in stream.get("channels", ())
        )
        info = (
            f"<info><name>{stream['name']}</name><type>{stream['kind']}</type>"
            f"<channel_count>{1 if is_text else values.shape[1]}</channel_count>"
            f"<nominal_srate>{stream['rate']}</nominal_srate>"
            f"<channel_format>{'string' if is_text else 'float32'}</channel_format>"
            f"<desc><channels>{described}</channels></desc></info>"
        )
        samples = [
            struct.pack("<Bd", 8, time - offset)
            + (
                struct.pack("<BB", 1, len(value.encode())) + value.encode()
                if is_text
                else value.astype("<f4").tobytes()
            )
            for time, value in zip(stream["times"], values, strict=True)
        ]
        data += chunk(2, start + info.encode())
        for at in range(0, len(samples), 100):
            some = samples[at : at + 100]
            data += chunk(3, start + struct.pack("<BI", 4, len(some)) + b"".join(some))
        for time in np.linspace(stream["times"][0], stream["times"][-1] + 5, 4) if samples else ():
            data += chunk(4, start + struct.pack("<dd", time - offset, offset))
    footers = (
        chunk(6, struct.pack("<I", i + 1) + b"<info><a>1</a></info>") for i in range(len(streams))
    )
    return data + b"".join(footers)
