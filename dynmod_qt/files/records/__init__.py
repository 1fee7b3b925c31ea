"""The user's tables of field data: count sheets, careers, parturitions and surveys."""
