"""The three-group model as spreadsheet formulas (docs/workbooks.md, The workings)."""
