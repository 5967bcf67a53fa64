"""Errors that a user can fix. Every message names the cause and the fix."""


class FlexbeatError(Exception):
    """A problem to show to the user as it is, without a traceback."""


class RecordingError(FlexbeatError):
    """A recording cannot be read, or does not suit the job."""


class NoRecordingError(RecordingError):
    """A file is sound, but is something else, such as an index or motion data."""


class ModelError(FlexbeatError):
    """A model cannot be trained, read or used on this signal."""


class SourceError(FlexbeatError):
    """A signal source cannot be found or opened."""
