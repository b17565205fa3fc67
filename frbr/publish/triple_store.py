"""An external triple store, spoken to by the Graph Store Protocol and the SPARQL Protocol."""

from __future__ import annotations

import re
import time
from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import httpx

from frbr.errors import FrbrError

USER, PASSWORD, TOKEN = "FRBR_STORE_USER", "FRBR_STORE_PASSWORD", "FRBR_STORE_TOKEN"
PAUSES = (1.0, 2.0, 4.0, 8.0, 16.0)
_LONGEST_PAUSE = 120
_TIMEOUT = httpx.Timeout(600, connect=15)
# Replacing a large graph can take hours, and giving up would not stop it.
_PATIENT = httpx.Timeout(600, connect=15, read=None)
_PASSING = frozenset({408, 429, 500, 502, 503, 504})
_HOST = re.compile(rb"[\w:-]{1,63}(\.[\w-]{1,63})*\.?")
# Virtuoso's code for a transaction that it has undone for its size, and its way of doing without one.
_TOO_LARGE, _ROW_BY_ROW = "SR325", "DEFINE sql:log-enable 3 "
_N_TRIPLES = {"Content-Type": "application/n-triples"}
# The end of a Graph Store address, and what stands there in the addresses for queries and for updates.
_CONVENTIONS = {
    "/sparql-graph-crud-auth": ("/sparql-auth", "/sparql-auth"),  # Virtuoso
    "/sparql-graph-crud": ("/sparql", "/sparql"),
    "/data": ("/query", "/update"),  # Fuseki
    "/store": ("/query", "/update"),  # Oxigraph
    "/rdf-graphs/service": ("", "/statements"),  # RDF4J, GraphDB
}


class StoreError(FrbrError):
    """`refused` means that the store certainly did not act on the request."""

    def __init__(self, message: str, *, refused: bool = False, status: int = 0) -> None:
        super().__init__(message)
        self.refused, self.status = refused, status


class _TransactionTooLargeError(StoreError):
    """Asking again would not help."""


@dataclass(frozen=True)
class Credentials:
    user: str = field(default="", repr=False)
    password: str = field(default="", repr=False)
    token: str = field(default="", repr=False)

    @classmethod
    def of(cls, environment: Mapping[str, str]) -> Credentials:
        user, password, token = (environment.get(name, "") for name in (USER, PASSWORD, TOKEN))
        if token and (user or password):
            raise FrbrError(f"set either {TOKEN}, or {USER} and {PASSWORD}, but not both")
        if password and not user:
            raise FrbrError(f"{PASSWORD} is set, but {USER} is not")
        if not re.fullmatch("[!-~]*", token.strip()) or not (user + password).isprintable():
            raise FrbrError(
                f"{TOKEN if token else f'{USER} or {PASSWORD}'} has a character that cannot be sent"
            )
        return cls(user, password, token.strip())

    def hidden_in(self, text: str) -> str:
        """A store may echo a request in its answer."""
        basic = b64encode(f"{self.user}:{self.password}".encode()).decode() if self.user else ""
        for secret in filter(None, (basic, self.token, self.password)):
            text = text.replace(secret, "***")
        return re.sub(r'response="\w+"', 'response="***"', text)


@dataclass(frozen=True)
class Endpoints:
    """`guessed` means that the addresses for queries and updates follow from a convention."""

    graphs: httpx.URL
    query: httpx.URL | None = None
    update: httpx.URL | None = None
    guessed: bool = False

    @classmethod
    def of(cls, graphs: str, query: str | None = None, update: str | None = None) -> Endpoints:
        url = _address(graphs)
        if "graph" in url.params or "default" in url.params:
            raise FrbrError("give the store's address alone, and name the graph with --graph")
        if query and not update:
            raise FrbrError("--query-url needs --update-url")
        path = url.path.rstrip("/")
        usual = next(
            (
                [url.copy_with(path=path.removesuffix(end) + each or "/") for each in others]
                for end, others in _CONVENTIONS.items()
                if path.endswith(end)
            ),
            None,
        )
        if update:
            return cls(
                url, _address(query) if query else usual[0] if usual else _address(update), _address(update)
            )
        return cls(url, usual[0], usual[1], guessed=True) if usual else cls(url)


def _address(text: str) -> httpx.URL:
    """The text is not repeated in errors, as it may hold a password."""
    try:
        url = httpx.URL(text)
        is_address = (
            url.scheme in ("http", "https") and _HOST.fullmatch(url.raw_host) and 0 < (url.port or 80) < 2**16
        )
    except (httpx.InvalidURL, UnicodeError):
        is_address = False
    if not is_address:
        raise FrbrError("a store's address must be a URL such as https://example.org/sparql-graph-crud-auth")
    if url.userinfo:
        raise FrbrError(f"keep credentials out of the address: set {USER} and {PASSWORD}")
    return url


def shown(url: httpx.URL) -> str:
    return str(url.copy_with(userinfo=b"", query=None, fragment=None))


class Store:
    """Every request here has the same effect when it is made twice, so any of them can be retried."""

    def __init__(
        self,
        endpoints: Endpoints,
        credentials: Credentials,
        say: Callable[[str], None],
        pauses: Sequence[float] = PAUSES,
    ) -> None:
        self.endpoints, self.say = endpoints, say
        self.prologue = ""  # what this store has been found to need before a large update
        self._credentials, self._pauses = credentials, pauses
        self._auth: dict[httpx.URL, httpx.Auth] = {}
        headers = {"Authorization": f"Bearer {credentials.token}"} if credentials.token else {}
        self._client = httpx.Client(headers=headers, timeout=_TIMEOUT, follow_redirects=False)

    def close(self) -> None:
        self._client.close()

    def add(self, graph: str, lines: bytes) -> None:
        """With no blank nodes, adding a triple twice is adding it once."""
        self._request("POST", self.endpoints.graphs, {"graph": graph}, content=lines, headers=_N_TRIPLES)

    def replace(self, graph: str, batches: Iterable[bytes], size: int) -> None:
        """`batches` is gone through once for each attempt."""
        headers = {**_N_TRIPLES, "Content-Length": str(size)}
        url = self.endpoints.graphs
        self._request("PUT", url, {"graph": graph}, content=batches, headers=headers, timeout=_PATIENT)

    def delete(self, graph: str, *, retry: bool = True) -> None:
        try:
            self._request("DELETE", self.endpoints.graphs, {"graph": graph}, retry=retry)
        except _TransactionTooLargeError:
            self._update(f"{_ROW_BY_ROW}DROP SILENT GRAPH <{graph}>")
        except StoreError as error:
            if error.status != httpx.codes.NOT_FOUND:
                raise

    def update(self, text: str) -> None:
        try:
            self._update(text)
        except _TransactionTooLargeError:
            self.say(
                "The graph is too large for one transaction, so it is replaced without one, and is"
                " incomplete meanwhile. To avoid that, raise TransactionAfterImageLimit in virtuoso.ini."
            )
            self.prologue = _ROW_BY_ROW
            self._update(_ROW_BY_ROW + text)

    def _update(self, text: str) -> None:
        assert self.endpoints.update
        self._request("POST", self.endpoints.update, {}, data={"update": text}, timeout=_PATIENT)

    def count(self, graph: str) -> int:
        assert self.endpoints.query
        query = f"SELECT (COUNT(*) AS ?n) WHERE {{ GRAPH <{graph}> {{ ?s ?p ?o }} }}"
        accept = {"Accept": "application/sparql-results+json"}
        response = self._request("POST", self.endpoints.query, {}, data={"query": query}, headers=accept)
        try:
            return sum(int(row["n"]["value"]) for row in response.json()["results"]["bindings"])
        except (ValueError, LookupError, TypeError):
            raise StoreError(f"{shown(self.endpoints.query)} did not answer with SPARQL results") from None

    def _request(
        self, method: str, url: httpx.URL, parameters: dict[str, str], *, retry: bool = True, **body: Any
    ) -> httpx.Response:
        pauses, untouched = list(self._pauses if retry else ()), True
        while True:
            status, asked_for = 0, 0
            try:
                response = self._authenticated(method, url, parameters, body)
            except httpx.RequestError as error:
                cause = f"did not answer ({self._quoted(str(error) or type(error).__name__)})"
                untouched &= isinstance(error, httpx.ConnectError | httpx.ConnectTimeout)
            else:
                if response.is_success:
                    return response
                if response.is_server_error and _TOO_LARGE in response.text:
                    raise _TransactionTooLargeError(f"{shown(url)} {self._cause(response)}")
                status, cause, asked_for = response.status_code, self._cause(response), _retry_after(response)
                untouched &= status < httpx.codes.INTERNAL_SERVER_ERROR
            if not pauses or (status and status not in _PASSING):
                raise StoreError(f"{shown(url)} {cause}", refused=untouched, status=status)
            pause = max(pauses.pop(0), asked_for)
            self.say(f"{shown(url)} {cause}; trying again in {pause:g} s")
            time.sleep(pause)

    def _authenticated(
        self, method: str, url: httpx.URL, parameters: dict[str, str], body: dict[str, Any]
    ) -> httpx.Response:
        """A password is sent only when the store asks, and in the safest form that it offers."""
        target = url.copy_merge_params(parameters) if parameters else url
        response = self._client.request(method, target, auth=self._auth.get(url), **body)
        user, password = self._credentials.user, self._credentials.password
        if response.status_code != httpx.codes.UNAUTHORIZED or not user or url in self._auth:
            return response
        offered = " ".join(response.headers.get_list("WWW-Authenticate")).lower()
        scheme = httpx.DigestAuth if re.search(r"(^|[ ,])digest ", offered) else httpx.BasicAuth
        self._auth[url] = scheme(user, password)
        return self._authenticated(method, url, parameters, body)

    def _cause(self, response: httpx.Response) -> str:
        answer = f"answered {response.status_code} {httpx.codes.get_reason_phrase(response.status_code)}"
        if response.next_request:
            elsewhere = self._quoted(shown(response.next_request.url))
            return f"{answer}, which leads to {elsewhere}; redirects are not followed, so give that address"
        if response.status_code in (httpx.codes.UNAUTHORIZED, httpx.codes.FORBIDDEN):
            return f"{answer}; check {USER} and {PASSWORD}, or {TOKEN}, and that they allow writing"
        if response.status_code == httpx.codes.REQUEST_ENTITY_TOO_LARGE:
            return f"{answer}; lower --batch"
        words = self._quoted(response.text)
        return f"{answer}: {words}" if words else answer

    def _quoted(self, text: str) -> str:
        without_markup = re.sub("<[^<>]*>", " ", self._credentials.hidden_in(text)[:5_000])
        return " ".join(without_markup.split())[:300]


def _retry_after(response: httpx.Response) -> int:
    seconds = response.headers.get("Retry-After", "")
    return min(int(seconds), _LONGEST_PAUSE) if re.fullmatch("[0-9]{1,9}", seconds) else 0
