"""What rcsviz writes, and reads again."""
