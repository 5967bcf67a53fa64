from random import Random

import pytest

from calibration.link import code as codes
from calibration.link.code import MistypedCodeError, code_of, secret_in
from gestures.errors import FlexbeatError

ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"


@pytest.mark.parametrize("seed", range(5))
def test_a_code_reads_as_people_type_it(seed):
    code = code_of(secret := Random(seed).randbytes(16))
    wide = "".join(chr(ord(c) + 0xFEE0) for c in code)
    for typed in (
        code.lower(),
        f" {code.replace('-', ' ')}\r\n",
        code.replace("-", "–"),
        code.replace("0", "O").replace("1", "l"),
        wide,
    ):
        assert secret_in(typed) == secret


@pytest.mark.parametrize("seed", range(3))
def test_every_single_slip_is_called_mistyped(seed):
    code = code_of(Random(seed).randbytes(16)).replace("-", "")
    slips = {code[:i] + c + code[i + 1 :] for i in range(32) for c in [*ALPHABET, "", "é"]}
    slips |= {code[:i] + code[i + 1] + code[i] + code[i + 2 :] for i in range(31)}
    for typed in slips - {code} | {"", code + "7", "7" * 10**6}:
        with pytest.raises(MistypedCodeError):
            secret_in(typed)


def test_a_newer_code_asks_for_an_upgrade(monkeypatch):
    with monkeypatch.context() as newer:
        newer.setattr(codes, "VERSION", 2)
        code = code_of(bytes(16))
    with pytest.raises(FlexbeatError, match="Upgrade"):
        secret_in(code)
