"""Bytes to model and back. `reading` is the way in."""
