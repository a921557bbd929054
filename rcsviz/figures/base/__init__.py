"""What every figure is made of: panels, marks and colours."""
