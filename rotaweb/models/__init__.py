from rotaweb.models.accounts import User
from rotaweb.models.edits import Edit, Pin
from rotaweb.models.exchange import Feed, Token, Upload
from rotaweb.models.hazards import Hazard, Measurement, StartingLoad
from rotaweb.models.methods import Output, Pattern
from rotaweb.models.plans import Assignment, Plan
from rotaweb.models.rules import Goal, Rule
from rotaweb.models.runs import Run
from rotaweb.models.staffing import Demand, Job, Named, Shift, Worker
from rotaweb.models.unit import Unit

__all__ = [
    "Assignment",
    "Demand",
    "Edit",
    "Feed",
    "Goal",
    "Hazard",
    "Job",
    "Measurement",
    "Named",
    "Output",
    "Pattern",
    "Pin",
    "Plan",
    "Rule",
    "Run",
    "Shift",
    "StartingLoad",
    "Token",
    "Unit",
    "Upload",
    "User",
    "Worker",
]
