"""From cells to tables: which rows are the runs of a design, and which name its columns."""
