"""The Nordic questionnaire rates a worker, not a job. It has no official total, so ours is a count."""

from collections.abc import Iterable

from solver.text import gettext_noop

REGIONS = {
    "neck": gettext_noop("Neck"),
    "shoulders": gettext_noop("Shoulders"),
    "upper_back": gettext_noop("Upper back"),
    "elbows": gettext_noop("Elbows"),
    "low_back": gettext_noop("Low back"),
    "wrists": gettext_noop("Wrists, hands"),
    "hips": gettext_noop("Hips, thighs"),
    "knees": gettext_noop("Knees"),
    "ankles": gettext_noop("Ankles, feet"),
}


def starting_load(troubled: Iterable[str]) -> int:
    """The number of regions with trouble in the last 12 months."""
    return len(REGIONS.keys() & set(troubled))
