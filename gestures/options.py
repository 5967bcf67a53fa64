"""A name with options: `rnn:cell=gru,units=64`. A list is joined by +, and a bare name is true."""

from dataclasses import fields
from typing import Any

import msgspec

from gestures.errors import ModelError


def options_of(spec: str) -> dict[str, str]:
    """As they are written. A later one wins."""
    options = (option.partition("=") for option in spec.partition(":")[2].split(",") if option)
    return {key.strip(): value.strip() for key, _, value in options}


def parse_options(spec: str, settings: type) -> Any:
    """The dataclass `settings`, with the options that `spec` gives."""
    name = spec.partition(":")[0]
    known = {field.name: field for field in fields(settings)}
    given: dict[str, Any] = {}
    for key, value in options_of(spec).items():
        if key not in known:
            raise ModelError(
                f"{name} has no option {key!r}. It takes: {', '.join(known) or 'none'}."
            )
        is_list = isinstance(known[key].default, tuple)
        given[key] = [part for part in value.split("+") if part] if is_list else value or "true"
    try:
        return msgspec.convert(given, settings, strict=False)
    except msgspec.ValidationError as error:
        raise ModelError(f"{spec}: {error}. The docs list each option's values.") from error
