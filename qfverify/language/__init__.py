"""Statements as people write and read them: one parser to a typed tree, and one printer."""
