"""From configurations to pieces: order, trim, cut preemptions, place. Also the list schedules."""
