"""What every game is built on: its description, its rules' interface and its screen's frame."""
