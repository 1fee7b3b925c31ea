"""“Add a change”: one short form that makes a variant, and edits it later."""
