"""The XDF container, and how Neurohelm lays a session out in it."""
