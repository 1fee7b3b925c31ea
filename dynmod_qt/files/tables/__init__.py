"""The user's own tables: workbooks, CSV files and the clipboard.

source = open_table(path)                        # source.py; or pasted_table(text)
table = read_table(source, columns, Choices())   # reader.py; columns are Parameters or Columns
table.require_valid()                            # table.py
table.rows(), table.values[path], table.notes()
"""
