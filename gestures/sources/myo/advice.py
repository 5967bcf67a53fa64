"""Bluetooth and dongle failures in plain words, each with what to do."""

import sys

NOT_FOUND = (
    "No armband answered. Unplug it from its charger, move it to wake it, "
    "and close other programs that use it."
)
LINK_LOST = "The armband stopped sending. Move closer to the computer and check its battery."
LOW_RATE = "Move closer, or use another Bluetooth adapter or the Myo's dongle."
NO_DONGLE = "No Myo dongle is plugged in. Plug it in, or use Bluetooth: --source myo."
DONGLE_GONE = "The dongle has gone. Plug it in again."
DONGLE_SILENT = "The dongle does not answer. Unplug it, and plug it in again."
MAC_PERMISSION = (
    "macOS will ask whether this terminal may use Bluetooth. If Flexbeat closes instead, allow it "
    "under System Settings > Privacy & Security > Bluetooth."
)
_NO_SERVICE = (
    "Bluetooth is not running on this computer. "
    "Install BlueZ and start it: sudo systemctl start bluetooth"
)
_DENIED = "Flexbeat may not use Bluetooth. Allow it in the system's privacy settings."
_BY_REASON = {
    "POWERED_OFF": "Bluetooth is switched off. Switch it on in the system's settings.",
    "NO_BLUETOOTH": "This computer has no Bluetooth adapter. Plug in one, or the Myo's dongle.",
    "NO_BLE_CENTRAL_ROLE": "The Bluetooth adapter is too old. Use one with Bluetooth 4 or later.",
    "DENIED_BY_USER": _DENIED,
    "DENIED_BY_SYSTEM": _DENIED,
    "DENIED_BY_UNKNOWN": _DENIED,
}


def advice_for(error: BaseException) -> str:
    from bleak import exc

    if isinstance(error, exc.BleakBluetoothNotAvailableError):
        return _BY_REASON.get(error.reason.name, f"Bluetooth is not available: {error}")
    if isinstance(error, exc.BleakDBusError) and "ServiceUnknown" in error.dbus_error:
        return _NO_SERVICE
    if isinstance(error, FileNotFoundError | ConnectionRefusedError) and sys.platform == "linux":
        return _NO_SERVICE  # there is no system bus at all
    if isinstance(error, exc.BleakDeviceNotFoundError | TimeoutError):
        return NOT_FOUND
    return f"Bluetooth failed ({str(error) or type(error).__name__}). Switch it off and on again."
