"""Asking a repository one thing: with patience, within limits, and without giving away its key."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from time import monotonic, sleep
from typing import Self

import httpx

from frbr.errors import HarvestError
from frbr.harvest.address import Address, host_of
from frbr.harvest.answers import Answer, CutShortError, NotOaiError, read_answer
from frbr.store.reports import Progress

ANSWER_BYTES = 100 * 2**20
PAUSES = (1.0, 2.0, 4.0)
_LONGEST_WAIT, _MOST_WAITS, _MOST_REDIRECTS = 3600, 20, 5
_PASSING = frozenset({408, 429, 500, 502, 503, 504})
_LOST_ON_THE_WAY = frozenset({502, 504})
_HINTS = {
    401: "check the key or password in the address",
    403: "check the API key, and that this machine is allowed",
    404: "check the address, and that OAI-PMH is switched on",
}


class _PassingError(HarvestError):
    """Asking again may help, after `wait` seconds if the server has said."""

    def __init__(self, message: str, wait: float | None = None) -> None:
        super().__init__(message)
        self.wait = wait


class Client(logging.Filter):
    """Also a filter for httpx's log, which has every address that it is asked for."""

    def __init__(self, address: Address, patience: float, progress: Progress) -> None:
        super().__init__()
        self.address, self._patience, self._progress = address, patience, progress
        self.lost = False  # whether the server may have given an answer that did not arrive
        url = address.url
        self._http = httpx.Client(
            auth=(url.username, url.password) if url.userinfo else None,
            headers={"User-Agent": f"frbr/{version('frbr')}", "Accept-Encoding": "gzip"},
            timeout=httpx.Timeout(patience, connect=min(patience, 15)),
        )

    def __enter__(self) -> Self:
        logging.getLogger("httpx").addFilter(self)
        return self

    def __exit__(self, *_: object) -> None:
        logging.getLogger("httpx").removeFilter(self)
        self._http.close()

    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = self.address.hidden_in(record.getMessage()), ()
        return True

    def saying(self, what: str) -> str:
        """A sentence about the server, which may have its own words in it."""
        return f"{self.address.host} {' '.join(self.address.hidden_in(what).split())[:500]}"

    def ask(self, verb: str, parameters: Mapping[str, str]) -> Answer:
        """The answer has the verb's element or OAI-PMH errors, whatever its HTTP status."""
        pauses, waits, self.lost = iter(PAUSES), 0, False
        while True:
            try:
                return self._once(verb, self.address.request({"verb": verb, **parameters}))
            except _PassingError as error:
                waits += error.wait is not None
                pause = next(pauses, None) if error.wait is None else error.wait
                if pause is None or waits > _MOST_WAITS:
                    raise HarvestError(f"{error}, again and again") from None
                if pause > _LONGEST_WAIT:
                    raise HarvestError(f"{error}, and asks for a wait of {pause:,.0f} seconds") from None
            self._progress(f"Waiting for {self.address.host}", waits, None)
            sleep(pause)

    def _once(self, verb: str, url: httpx.URL) -> Answer:
        response, data = self._following_redirects(url)
        status, wait = response.status_code, _retry_after(response)
        told = "" if status == 200 else f"HTTP {status} and "
        try:
            answer = read_answer(data)
        except NotOaiError as error:
            is_cut = isinstance(error, CutShortError)
            self.lost |= is_cut or status == 200 or status in _LOST_ON_THE_WAY
            hint = "" if is_cut or status in _PASSING else f"; {_HINTS.get(status, _HINTS[404])}"
            message = self.saying(f"answered with {told}{error}") + hint
            raise (
                _PassingError(message, wait) if is_cut or status in _PASSING else HarvestError(message)
            ) from None
        # An error in the protocol's own terms is final, unless it comes with a time to try again.
        if status in _PASSING and (wait is not None or not answer.errors):
            raise _PassingError(self.saying(f"answered with HTTP {status}"), wait)
        if not answer.errors and (status != 200 or verb not in answer.elements):
            raise HarvestError(self.saying(f"answered with {told}neither {verb} nor an error"))
        answer.date = answer.date or _http_time(response.headers.get("Date", "")) or datetime.now(UTC)
        return answer

    def _following_redirects(self, url: httpx.URL) -> tuple[httpx.Response, bytes]:
        for _ in range(_MOST_REDIRECTS + 1):
            response, data = self._get(url)
            if not response.next_request:
                return response, data
            target = response.next_request.url
            if not self.address.may_follow(url, target):
                raise HarvestError(
                    self.saying(f"redirects to {target.scheme}://{host_of(target)}")
                    + ", which is not followed, as it may not be safe. If it is right, give that address"
                )
            url = target
        raise HarvestError(self.saying("redirects again and again"))

    def _get(self, url: httpx.URL) -> tuple[httpx.Response, bytes]:
        deadline, data = monotonic() + self._patience, bytearray()
        was_lost, self.lost = self.lost, True
        try:
            with self._http.stream("GET", url) as response:
                for chunk in response.iter_bytes():
                    data += chunk
                    if len(data) > ANSWER_BYTES:
                        limit = f"{ANSWER_BYTES / 2**20:g} MB"
                        raise HarvestError(self.saying(f"sent an answer that is too large, over {limit}"))
                    if monotonic() > deadline:
                        raise httpx.ReadTimeout("")
        except (httpx.ConnectError, httpx.ConnectTimeout) as error:
            self.lost = was_lost
            raise _PassingError(self.saying(f"cannot be reached ({error})")) from None
        except httpx.TimeoutException:
            late = f"timed out: no whole answer within {self._patience:g} seconds; --timeout allows more"
            raise HarvestError(self.saying(late)) from None
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
            raise _PassingError(self.saying(f"sent no whole answer ({error})")) from None
        self.lost = was_lost
        return response, bytes(data)


def _retry_after(response: httpx.Response) -> float | None:
    """Seconds, or a date by the server's own clock."""
    text = response.headers.get("Retry-After", "").strip()
    if text.isascii() and text.replace(".", "", 1).isdigit():
        return float(text)
    if not (then := _http_time(text)):
        return None
    return max(
        (then - (_http_time(response.headers.get("Date", "")) or datetime.now(UTC))).total_seconds(), 0
    )


def _http_time(text: str) -> datetime | None:
    try:
        found = parsedate_to_datetime(text)
        return found.astimezone(UTC) if found.tzinfo else found.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
