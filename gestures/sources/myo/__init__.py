"""The Myo armband: its protocol, and the link to it over Bluetooth."""
