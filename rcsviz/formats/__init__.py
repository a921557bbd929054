"""Bytes to model and back, one file per format. `reading` is the way in."""
