"""The boards that are offered by name, and what their makers say of each."""

from dataclasses import dataclass

from gestures.sources.ports import DONGLE_USB_ID

BRAINFLOW, MINDROVE = "brainflow", "mindrove"


@dataclass(frozen=True)
class Board:
    """`name` is the library's, in lower case and without `_BOARD`. `advice` is for when it does
    not answer. `dongle` is the USB id of one that is a serial port. A board with `inputs` is joined
    to each muscle by wires, as `wiring` says."""

    library: str
    name: str
    title: str
    route: str = ""
    advice: str = "Switch it on, and check its battery and its options."
    is_ring: bool = False
    dongle: tuple[int, int] | None = None
    windows_only: bool = False
    inputs: int = 0
    wiring: str = ""

    @property
    def spec(self) -> str:
        return MINDROVE if self.name == "mindrove_wifi" else f"{self.library}:{self.name}"


_FTDI = (0x0403, 0x6015)
_CYTON = "Set its switch to PC and the dongle's to GPIO 6, and close the OpenBCI GUI."
_GANGLION = "Switch it on, move it closer, and close the OpenBCI GUI."
_GFORCE = "Plug in its dongle, switch it on, and close OYMotion's own programs."
_MINDROVE = (
    "Let Flexbeat through the firewall, also on public networks. Switch the armband on, and join "
    "this computer to its own Wi-Fi network."
)
_CYTON_WIRING = (
    "Join a muscle's two pads to the top and bottom pin of one input, such as N1P. "
    "Join one more pad, on the elbow, to the bottom AGND pin."
)
_GANGLION_WIRING = (
    "Join a muscle's two pads to the + and - pin of one input, with all four switches up. "
    "Join one more pad, on the elbow, to the bottom D_G pin."
)
BOARDS = (
    Board(MINDROVE, "mindrove_wifi", "MindRove armband", "Over its own Wi-Fi", _MINDROVE, True),
    Board(
        BRAINFLOW,
        "gforce_pro",
        "OYMotion gForcePro",
        "By its dongle",
        _GFORCE,
        True,
        windows_only=True,
    ),
    Board(
        BRAINFLOW, "gforce_dual", "OYMotion gForceDual", "By its dongle", _GFORCE, windows_only=True
    ),
    Board(
        BRAINFLOW,
        "cyton",
        "OpenBCI Cyton",
        "By its dongle",
        _CYTON,
        dongle=_FTDI,
        inputs=8,
        wiring=_CYTON_WIRING,
    ),
    Board(
        BRAINFLOW,
        "cyton_daisy",
        "OpenBCI Cyton with Daisy",
        "By its dongle",
        _CYTON,
        dongle=_FTDI,
        inputs=16,
        wiring=_CYTON_WIRING,
    ),
    Board(
        BRAINFLOW,
        "ganglion",
        "OpenBCI Ganglion",
        "By its dongle",
        _GANGLION,
        dongle=DONGLE_USB_ID,
        inputs=4,
        wiring=_GANGLION_WIRING,
    ),
    Board(
        BRAINFLOW,
        "ganglion_native",
        "OpenBCI Ganglion, no dongle",
        "Over Bluetooth",
        _GANGLION,
        inputs=4,
        wiring=_GANGLION_WIRING,
    ),
)


def board_named(library: str, name: str) -> Board:
    """The library may know more boards than these. Those are taken to be on no band."""
    listed = (each for each in BOARDS if (each.library, each.name) == (library, name))
    return next(listed, Board(library, name, f"{library}:{name}"))
