"""Gantt charts and usage profiles. Start at bands.py; parts/ has what they do in the browser."""
