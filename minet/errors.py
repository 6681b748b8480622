"""The errors that bad input raises."""


class InputError(ValueError):
    """A file, an array or a setting cannot be used. The message names the place and the cause."""


class FlowOverflow(InputError):
    """The flow on some arc would pass 64 bits."""


class EntryError(InputError):
    """One entry of a problem is at fault. A reader catches this to give the entry's line instead."""

    def __init__(self, field: str, index: int, cause: str) -> None:
        super().__init__(field, index, cause)
        self.field = field  # "tail", "head", "cost", "capacity", "lower" or "demand"
        self.index = index
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.field}[{self.index}]: {self.cause}"
