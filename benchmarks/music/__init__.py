"""The figures of docs/music.md."""
