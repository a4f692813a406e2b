"""The exhaustive search of sixteenth and eighth fractions, which uses no formula."""
