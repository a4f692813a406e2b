"""Finds short arguments for proved claims. Nothing here is trusted: the checker reads each line."""
