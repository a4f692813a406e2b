"""Everyday notation, read by one precedence grammar. What it leaves in doubt is refused."""
