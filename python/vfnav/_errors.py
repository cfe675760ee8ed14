"""The exceptions and the warning of the package."""


class InputError(ValueError):
    """A scenario or a study is wrong. The message gives the place, the cause and the remedy."""


class Refusal(Exception):
    """Raise it from `configure` to refuse the parameter `key`. Give the cause and the remedy."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class Unreachable(Exception):
    """Raise it from `Field.begin` when no way leads to the goal. Give the reason."""


class ScenarioWarning(UserWarning):
    """What the command line would print as a warning."""


# Tracebacks and warning filters then use the public names.
for _class in InputError, Refusal, Unreachable, ScenarioWarning:
    _class.__module__ = "vfnav"
