"""The errors that users see. Their text is already in the user's language."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault in the input. `path` is the parameter at fault, where there is one."""

    message: str
    path: str = ""


class DynmodError(Exception):
    """Something that the user can put right, shown without a traceback."""


class InputError(DynmodError):
    """A value or a file that cannot be used."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)
        super().__init__("\n".join(problem.message for problem in self.problems))


class NoSolutionError(DynmodError):
    """Valid input for which the model has no answer."""
