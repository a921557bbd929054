"""Which of a table's rows are tasks. Start reading at `sorting.py`."""
