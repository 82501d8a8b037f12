"""The printable report of a session, made from its folder alone."""
