"""Study files, workbooks and the user's own tables."""
