"""Among the schedules as short as the best one, one that differs little from an earlier one."""
