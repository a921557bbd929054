"""The boards of Your turn. The scripts here draw and edit, and setup.py tells them the instance."""
