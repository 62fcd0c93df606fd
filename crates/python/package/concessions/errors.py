"""What can go wrong. The messages are the binary's, with keywords in place of flags."""


class Error(Exception):
    """Any error of this package."""


class InputError(Error, ValueError):
    """A setting or a deal cannot be read or written. It has the place of the fault, as far as that is known."""

    def __init__(
        self, message: str, line: int | None = None, agent: str | None = None, variable: str | None = None
    ) -> None:
        super().__init__(message)
        self.line, self.agent, self.variable = line, agent, variable


class UsageError(Error, ValueError):
    """An argument is wrong, or some make no sense together."""


class SolveError(Error):
    """The question has no answer for this setting."""


class VerificationError(Error):
    """An answer, an outcome or a proof is wrong."""


class InternalError(Error):
    """A fault in concessions itself."""


class StoppedWarning(UserWarning):
    """Ctrl-C or a failure of the cluster has cut a call short, and it returns what it had."""


class Note(UserWarning):
    """A setting was read, but something in it may be a slip."""
