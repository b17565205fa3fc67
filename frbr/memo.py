"""Remembering the results of pure functions that see many arguments only once."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def remembered(most: int) -> Callable[[F], F]:
    """Like `lru_cache`, but a full memory is emptied at once.

    Dropping the oldest result at every call frees memory that has left the processor's caches, and what is
    made next is then put there. That costs more than working out the common results again.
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
