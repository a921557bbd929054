"""Graphs, disks and their colourings."""
