"""Spreadsheets, delimited text and DataFrames: from cells to an instance."""
