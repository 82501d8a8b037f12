"""One live view a file."""
