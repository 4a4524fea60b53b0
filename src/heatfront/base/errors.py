"""What heatfront raises when the input is wrong, and helpers for saying so."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple, Self


class Problem(NamedTuple):
    """One fault: where it is (a key, a flag, a file and row), then its cause and cure."""

    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class Advice(str):
    """A message whose cure is to set a key. A form can then offer that key, whatever the words."""

    keys: tuple[str, ...] = ()


def offering(message: str, *keys: str) -> str:
    advice = Advice(message)
    advice.keys = keys
    return advice


def offered_keys(messages: Iterable[str]) -> list[str]:
    return sorted({key for text in messages if isinstance(text, Advice) for key in text.keys})


class InputError(ValueError):
    """The input is wrong. `problems` holds every fault found, each with its place."""

    def __init__(self, place: str, message: str, *more: Problem) -> None:
        super().__init__(place, message, *more)
        self.problems = (Problem(place, message), *more)

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> Self:
        first, *more = problems
        return cls(first.place, first.message, *more)

    def within(self, source: str) -> Self:
        """The same faults, each placed in a file."""
        return self.of(
            Problem(f"{source}, {p.place}" if p.place else source, p.message) for p in self.problems
        )

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class ServiceError(OSError):
    """Something that heatfront relies on has failed, through no fault of the input.

    `place` is the key that called for it, if one did.
    """

    def __init__(self, message: str, *, place: str = "") -> None:
        super().__init__(message)
        self.problem = Problem(place, message)

    def within(self, source: str) -> Self:
        """The same failure, placed in a part of a larger request."""
        place, message = self.problem
        return type(self)(message, place=f"{source}, {place}" if place else source)

    def __str__(self) -> str:
        return str(self.problem)


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The choice that `word` most likely misspells, if any is close."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    typed = word[:100].lower()
    close = get_close_matches(typed, by_lower_case, n=1, cutoff=cutoff)
    extended = [choice for choice in by_lower_case if len(typed) > 2 and choice.startswith(typed)]
    return next((by_lower_case[match] for match in extended[:1] + close), None)


def suggest(word: str, choices: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest match, or else all the choices."""
    names = list(choices)
    match = nearest(word, names)
    return f'Did you mean "{match}"?' if match else f"Use one of: {', '.join(names)}."


def quoted(value: object) -> str:
    """A user's value as it should appear in a message: short, and text in quotes."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    text = "".join(c if c.isprintable() else " " for c in text[:60]) + "…" * (len(text) > 60)
    return f'"{text}"' if isinstance(value, str) else text
