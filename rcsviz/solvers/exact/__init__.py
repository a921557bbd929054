"""The exact method: shortcuts, then column generation."""
