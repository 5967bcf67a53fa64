"""Files and pipes: the archive format, text encodings and child processes."""
