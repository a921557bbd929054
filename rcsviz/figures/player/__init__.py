"""One player for any run: its curves, and a picture and a sentence for each step. It runs in the browser."""
