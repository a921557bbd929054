"""Ordinary colourings, with one colour to a vertex."""
