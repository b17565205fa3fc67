"""A repository's address. Any of it but the host may be an API key, so only the host is ever shown."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Mapping
from urllib.parse import quote, quote_plus, unquote, unquote_plus

import httpx

from frbr.errors import HarvestError

_OAI_PARAMETERS = {"verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier"}
_HOST = re.compile(rb"[\w:-]{1,63}(\.[\w-]{1,63})*\.?")
_ENDINGS = {"request", "biblio", "authority", "records"}  # after /oai/, where FOLIO has its key
_LONG_AS_A_KEY = 20


class Address:
    def __init__(self, text: str, usual_path: str = "") -> None:
        """It may be pasted from a browser, with the parameters of a request."""
        try:
            url = httpx.URL(text.strip())
            is_address = url.scheme in ("http", "https") and bool(_HOST.fullmatch(url.raw_host))
            is_address = is_address and 0 < (url.port or 80) < 2**16
        except (httpx.InvalidURL, UnicodeError):
            is_address = False
        if not is_address:
            raise HarvestError("give the OAI-PMH address as a URL, such as https://example.org/oai")
        self.set, self.prefix = url.params.get("set"), url.params.get("metadataPrefix")
        parts = url.query.decode().split("&")
        self._query = [each for each in parts if each and each.partition("=")[0] not in _OAI_PARAMETERS]
        url = url.copy_with(query="&".join(self._query).encode() or None, fragment=None)
        self.url = url.copy_with(path=usual_path) if usual_path and url.path == "/" else url
        self.host = host_of(url)
        self.secrets = self._secrets()

    def __repr__(self) -> str:
        return f"Address({self.host})"

    def _secrets(self) -> list[str]:
        """In every spelling, the longest first."""
        url = self.url
        *above, last = url.raw_path.decode().partition("?")[0].rstrip("/").split("/")
        found = [each.partition("=")[2] or each for each in self._query]
        found += [each for each in (*above, last) if len(each) >= _LONG_AS_A_KEY]
        if "oai" in above and last not in _ENDINGS:
            found.append(last)
        if url.userinfo:
            found += [
                url.password or url.username,
                b64encode(f"{url.username}:{url.password}".encode()).decode(),
            ]
        plain = {decoded(each) for each in found for decoded in (unquote, unquote_plus)}
        encoded = {each for text in plain for each in (quote(text), quote(text, safe=""), quote_plus(text))}
        return sorted(filter(None, {*found, *plain, *encoded}), key=len, reverse=True)

    def request(self, parameters: Mapping[str, str]) -> httpx.URL:
        asked = [f"{name}={quote(value, safe='')}" for name, value in parameters.items()]
        return self.url.copy_with(query="&".join([*self._query, *asked]).encode(), userinfo=b"")

    def hidden_in(self, text: str) -> str:
        """A server may echo a request. A very short value is hidden only where it stands alone."""
        for secret in self.secrets:
            pattern = re.escape(secret) if len(secret) > 5 else rf"(?<!\w){re.escape(secret)}(?!\w)"
            text = re.sub(pattern, "***", text)
        return text

    def may_follow(self, old: httpx.URL, new: httpx.URL) -> bool:
        """Never from HTTPS to HTTP, and with a key never away from its server."""
        if new.scheme not in ("https", old.scheme) or not new.host:
            return False
        return not self.secrets or (new.host, new.port) == (self.url.host, self.url.port)


def host_of(url: httpx.URL) -> str:
    return url.netloc.decode()
