"""One sitting from cap to command, and what is kept of it."""
