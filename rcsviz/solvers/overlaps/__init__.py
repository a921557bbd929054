"""Schedules for plans whose links allow overlaps: SS, FF, SF and leads."""
