"""One reader for each family of recording files. `files.read_recording` chooses among them."""
