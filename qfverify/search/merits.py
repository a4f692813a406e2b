"""The figures in which one design can be better than another."""

from enum import Enum
from fractions import Fraction

from qfverify.designs.analysis import Bounds, Summary, exactly


class Merit(Enum):
    """The three criteria, and the two counts of interactions."""

    RESOLUTION = "resolution"
    ABERRATION = "aberration"
    PROJECTIVITY = "projectivity"
    ESTIMABLE = "estimable interactions"
    CLEAR = "clear interactions"

    def exceeds(self, first: Summary, second: Summary) -> bool:
        """Whether it is proved that the first design is better in this."""
        if self is Merit.ABERRATION:
            return first.gwlp.high < second.gwlp.low
        if self is Merit.RESOLUTION and not (first.resolution and second.resolution):
            return second.resolution is not None  # to have no word is better than any resolution
        ours, theirs = self.bounds(first), self.bounds(second)
        return ours is not None and theirs is not None and ours.low > theirs.high

    def bounds(self, design: Summary) -> Bounds[Fraction] | Bounds[int] | None:
        """Of any merit but aberration. None if the design has no word, or there is no count."""
        if self is Merit.RESOLUTION:
            return design.resolution
        if self is Merit.PROJECTIVITY:
            return design.projectivity
        count = design.clear_interactions if self is Merit.CLEAR else design.estimable_interactions
        return None if count is None else exactly(count)
