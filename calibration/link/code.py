"""The code on the printed sheet: a version, the link's secret, and a check against slips."""

import base64
import hashlib
import unicodedata

from calibration.profiles.links import SECRET_BYTES
from gestures.errors import FlexbeatError

VERSION = 1
CHARACTERS, GROUP = 32, 4
_STANDARD = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
_CROCKFORD = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # no two of these look alike
_LOOKALIKES = str.maketrans("OILU", "011V")


class MistypedCodeError(FlexbeatError):
    """No clinic gave this code."""


def code_of(secret: bytes) -> str:
    body = secret + bytes([VERSION])
    text = base64.b32encode(body + _check(body)).decode()
    text = text.translate(str.maketrans(_STANDARD, _CROCKFORD))
    return "-".join(text[i : i + GROUP] for i in range(0, CHARACTERS, GROUP))


def secret_in(code: str) -> bytes:
    """Case, spaces and dashes do not matter."""
    typed = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", code).upper()))
    typed = typed.translate(_LOOKALIKES)
    if len(typed) != CHARACTERS:
        raise MistypedCodeError(
            f"The code is mistyped. It should have {CHARACTERS} letters and digits, and this has "
            f"{len(typed)}."
        )
    data = b""
    if set(typed) <= set(_CROCKFORD):
        data = base64.b32decode(typed.translate(str.maketrans(_CROCKFORD, _STANDARD)))
    body, check = data[: SECRET_BYTES + 1], data[SECRET_BYTES + 1 :]
    if check != _check(body):
        raise MistypedCodeError("The code is mistyped. Compare each group with the sheet.")
    if body[-1] != VERSION:
        raise FlexbeatError("This code is from a newer Flexbeat. Upgrade Flexbeat to use it.")
    return body[:-1]


def _check(body: bytes) -> bytes:
    return hashlib.blake2b(body, digest_size=3).digest()
