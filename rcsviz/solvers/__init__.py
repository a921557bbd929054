"""`solve`, what the methods share, and a folder for each method."""
