"""Fetching one source's list of records, page by page, into its spool."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from datetime import datetime, timedelta
from hashlib import blake2b

from frbr.describe.tables.systems import SystemRow
from frbr.errors import HarvestError
from frbr.harvest.answers import Answer, identifiers, not_marc
from frbr.harvest.client import Client
from frbr.harvest.spool import Pending, Spool
from frbr.store.reports import Progress

# A record may be stamped some time before the server shows it.
OVERLAP = timedelta(hours=1)
_SECONDS = "YYYY-MM-DDThh:mm:ssZ"
_PREFIXES = ("marc21", "marcxml", "marc_xml", "marc21xml", "marc21-xml", "marc")
_OTHER_MARC = re.compile("(?i)uni|kor|dan|cnmarc|oai_marc")
_MOST_REPEATS, _MOST_EMPTY_PAGES = 100, 1000
_MOST_FAILURES = 4  # a server may answer an expired token with nothing but an HTTP error
_BAD_TOKEN = frozenset({"badResumptionToken"})
_EXPIRED = _BAD_TOKEN | {"badArgument", "noRecordsMatch"}
_HINTS = {
    "cannotDisseminateFormat": "; name another with --prefix",
    "noSetHierarchy": "; give --set '' to go without a set",
}


class _LoopError(HarvestError):
    """What has been fetched cannot be resumed."""


class Fetching:
    def __init__(self, client: Client, spool: Spool, system: SystemRow, progress: Progress) -> None:
        self._client, self._spool, self._system, self._progress = client, spool, system, progress

    def run(self, state: Pending) -> Pending:
        """From where the state has come to. It is saved after every page."""
        if not state.repository.prefix:
            state = replace(state, repository=replace(state.repository, prefix=self._marc_prefix()))
        try:
            # A token expires, so the list is begun again; but only once.
            finished = self._pages(state) or self._pages(self._spool.save(state.afresh()))
        except _LoopError:
            self._spool.save(state.afresh())
            raise
        if not finished:
            self._spool.save(state.afresh())
            raise HarvestError(self._client.saying("refuses its own resumption tokens (badResumptionToken)"))
        return finished

    def _marc_prefix(self) -> str:
        answer = self._client.ask("ListMetadataFormats", {})
        self._check(answer)
        offered = {each.get("metadataPrefix", ""): " ".join(each.values()) for each in answer.formats}
        names = {name.lower(): name for name in offered}
        candidates = [
            names[each] for each in map(str.lower, (*self._system.prefixes, *_PREFIXES)) if each in names
        ]
        candidates += [
            name for name, said in offered.items() if re.search("(?i)marc21|marcxml|marcxchange", said)
        ]
        for name in candidates:
            if name and not _OTHER_MARC.match(name):
                return name
        listed = ", ".join(offered) or "nothing"
        raise HarvestError(
            self._client.saying(f"offers no MARC 21, only {listed}") + "; name one with --prefix"
        )

    def _pages(self, state: Pending) -> Pending | None:
        """None if a token is refused."""
        loop, resumed_at = _LoopCheck(), state.token
        while not state.is_complete:
            self._progress(f"Harvesting {state.source}", state.records, state.list_size)
            state, answer = self._next(state) if state.token else self._first(state)
            # Taking an old token's noRecordsMatch for the end of the list would lose the rest.
            if state.token and not (_EXPIRED if resumed_at else _BAD_TOKEN).isdisjoint(answer.errors):
                return None
            resumed_at = ""
            if "noRecordsMatch" not in answer.errors:
                self._check(answer)
            elif state.token and state.records < (state.list_size or 0):
                state = replace(
                    state, doubt=f"the list ended after {state.records:,} of {state.list_size:,} records"
                )
            count = len(identifiers(answer.page))
            if fault := loop.fault(answer):
                raise _LoopError(self._client.saying(f"goes round in a loop: {fault}"))
            if state.everything and not state.pages and count > 1 and (cause := not_marc(answer.page)):
                prefix = state.repository.prefix
                raise HarvestError(self._client.saying(f"sends no MARC 21 as {prefix}: {cause}"))
            state = replace(
                self._spool.with_page(state, answer.page, count),
                list_size=answer.list_size or state.list_size,
                token=answer.token,
                token_is_unused=False,
                failures=0,
                is_complete=not answer.token,
            )
            self._spool.save(state)
            state = replace(state, token_is_unused=True)
        self._progress(f"Harvesting {state.source}", state.records, state.records)
        return state

    def _first(self, state: Pending) -> tuple[Pending, Answer]:
        repository = state.repository
        asked = {"metadataPrefix": repository.prefix, **({"set": repository.set} if repository.set else {})}
        for limit in [{}] if state.everything else self._limits(repository.harvested):
            answer = self._client.ask("ListRecords", asked | limit)
            if "badArgument" not in answer.errors:
                break
        assert answer.date
        return replace(state, began=answer.date.isoformat(timespec="seconds")), answer

    def _limits(self, harvested: str) -> list[dict[str, str]]:
        """Every repository must take a day, whatever it says of seconds."""
        since = datetime.fromisoformat(harvested) - OVERLAP
        if self._client.ask("Identify", {}).granularity == _SECONDS:
            return [{"from": f"{since:%Y-%m-%dT%H:%M:%SZ}"}, {"from": f"{since:%Y-%m-%d}"}]
        # Its days may be those of its own time zone.
        return [{"from": f"{since + OVERLAP - timedelta(days=1):%Y-%m-%d}"}]

    def _next(self, state: Pending) -> tuple[Pending, Answer]:
        try:
            answer = self._client.ask("ListRecords", {"resumptionToken": state.token})
        except HarvestError:
            is_unused, failures = state.token_is_unused and not self._client.lost, state.failures + 1
            stopped = replace(state, token_is_unused=is_unused, failures=failures)
            self._spool.save(stopped if failures < _MOST_FAILURES else state.afresh())
            raise
        if not self._system.repeatable_tokens and (self._client.lost or not state.token_is_unused):
            state = replace(state, doubt="a page was asked for twice, and this system may then skip it")
        return state, answer

    def _check(self, answer: Answer) -> None:
        for code, text in answer.errors.items():
            raise HarvestError(
                self._client.saying(f"answered with the error {code}: {text}") + _HINTS.get(code, "")
            )


class _LoopCheck:
    """A server may keep one token for a whole list, so a repeated token alone proves nothing."""

    def __init__(self) -> None:
        self._tokens: Counter[bytes] = Counter()
        self._pages: set[bytes] = set()
        self._empty = 0

    def fault(self, answer: Answer) -> str:
        if not answer.token:
            return ""
        token, page = (
            blake2b(each, digest_size=12).digest() for each in (answer.token.encode(), answer.page)
        )
        self._tokens[token] += 1
        self._empty = 0 if answer.page else self._empty + 1
        is_known = page in self._pages
        self._pages.add(page)
        if self._tokens[token] > (1 if is_known else _MOST_REPEATS):
            return "it repeats a resumption token"
        if (is_known and answer.page) or self._empty > _MOST_EMPTY_PAGES:
            return "its resumption tokens bring nothing new"
        return ""
