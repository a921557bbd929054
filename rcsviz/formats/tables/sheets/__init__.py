"""The sheets of each kind of workbook."""
