"""What every figure is made of: panels, marks and colours, and in the browser the timeline with its cursor."""
