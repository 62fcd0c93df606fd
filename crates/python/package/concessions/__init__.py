"""Finds, proves and explains the best deal among parties whose actions affect each other.

The functions are the commands of the `concessions` binary, and their keywords are its flags. A setting is a path, a
dict, a DataFrame, a `Builder` or a `Setting`. Figures are Fractions.
"""

from . import _native
from ._answers import Answer, Explanation, Front
from ._builder import Builder
from ._elicitation import Assessment, Query, ask, elicit
from ._incentives import Club, Clubs, Core, Equilibria, Examination, Payments
from ._limits import Progress
from ._questions import clubs, core, equilibria, explain, front, payments, report, verify
from ._results import Deal, Page, to_frame
from ._setting import RangedSetting, Setting, check, convert, example, generate, import_
from ._solving import solve, solve_many
from .errors import Error, InputError, InternalError, Note, SolveError, StoppedWarning, UsageError, VerificationError

__version__ = _native.VERSION
__all__ = [
    "Answer",
    "Assessment",
    "Builder",
    "Club",
    "Clubs",
    "Core",
    "Deal",
    "Equilibria",
    "Error",
    "Examination",
    "Explanation",
    "Front",
    "InputError",
    "InternalError",
    "Note",
    "Page",
    "Payments",
    "Progress",
    "Query",
    "RangedSetting",
    "Setting",
    "SolveError",
    "StoppedWarning",
    "UsageError",
    "VerificationError",
    "ask",
    "check",
    "clubs",
    "convert",
    "core",
    "elicit",
    "equilibria",
    "example",
    "explain",
    "front",
    "generate",
    "import_",
    "payments",
    "report",
    "solve",
    "solve_many",
    "to_frame",
    "verify",
]
