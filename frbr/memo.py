"""Remembering the results of pure functions that see many arguments only once."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def remembered(most: int) -> Callable[[F], F]:
    """Like `lru_cache`, but emptied all at once when full. For thousands of results that is quicker.

    The oldest of so many has left the processor's caches. Dropping it at every miss, and building the next
    value in its place, costs more than working out the common results again.
    """

    def decorate(function: F) -> F:
        held = 0

        @cache
        @wraps(function)
        def recall(*arguments: object, **keywords: object) -> object:
            nonlocal held
            held += 1
            if held > most:
                recall.cache_clear()
                held = 1
            return function(*arguments, **keywords)

        return cast("F", recall)

    return decorate
