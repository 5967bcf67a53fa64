"""What a player's journey brings to a play."""

from dataclasses import dataclass

from game.ui.art.pip import USUAL_HAT


@dataclass(frozen=True)
class Look:
    """`companions` are friends, or in the calm theme flowers."""

    stage: str = "harbour"
    hat: str = USUAL_HAT
    companions: tuple[str, ...] = ()
