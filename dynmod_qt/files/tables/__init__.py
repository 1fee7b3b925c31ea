"""The user's own tables: workbooks, CSV files and the clipboard."""
