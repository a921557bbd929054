"""What-if questions: edits, sweeps, goal seek, bottlenecks, and the record that replays a run."""
