"""Methods that work a job's figure out. Each module here that defines an `Assessment` is found and used."""

from typing import TYPE_CHECKING

from solver.assessments.base import Assessment
from solver.kinds import any_of, discover

METHODS = discover(__name__, Assessment, "method")  # type: ignore[type-abstract]

if TYPE_CHECKING:
    AnyAssessment = Assessment
else:
    AnyAssessment = any_of(METHODS, "method")
