"""What the desk's routes share: the cataloguer, forms, and the proposals that have been shown."""

from __future__ import annotations

import base64
import hmac
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated
from urllib.parse import parse_qsl

import msgspec
from fastapi import Depends, HTTPException, Request
from starlette.datastructures import ImmutableMultiDict

from frbr.curation.decisions import Signature
from frbr.curation.previews import preview
from frbr.curation.proposals import Proposal
from frbr.server.desk.clerk import Clerk
from frbr.store.stored import StoredCatalog
from frbr.store.view import View

_LARGEST_FORM = 2_000_000


@dataclass(frozen=True)
class Offer:
    """What a button will do, and the sealed proposal that it sends."""

    said: str
    effects: tuple[str, ...]
    sealed: str


@dataclass(frozen=True)
class Desk:
    """Only a proposal that has been previewed for this cataloguer can be made."""

    catalog: StoredCatalog
    clerk: Clerk
    _secret: bytes = field(default_factory=lambda: secrets.token_bytes(32), repr=False)

    def offer(self, request: Request, view: View, proposal: Proposal, called: Mapping[int, str]) -> Offer:
        shown = preview(view, replace(proposal, signature=Signature(cataloguer(request))), called)
        body = base64.urlsafe_b64encode(msgspec.json.encode(shown.proposal)).decode()
        return Offer(shown.proposal.said, shown.effects, f"{body}.{self._seal(request, body)}")

    def unsealed(self, request: Request, sealed: str) -> Proposal:
        body, _, seal = sealed.partition(".")
        if not hmac.compare_digest(seal.encode(), self._seal(request, body).encode()):
            raise HTTPException(403, "This page is from an earlier session. Reload it, and decide again.")
        return msgspec.json.decode(base64.urlsafe_b64decode(body), type=Proposal)

    def _seal(self, request: Request, body: str) -> str:
        return hmac.new(self._secret, f"{cataloguer(request)}\n{body}".encode(), "sha256").hexdigest()


def cataloguer(request: Request) -> str:
    return str(request.scope["cataloguer"])


async def _form(request: Request) -> ImmutableMultiDict[str, str]:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LARGEST_FORM:
            raise HTTPException(413, "That is too much for one change.")
    return ImmutableMultiDict(parse_qsl(body.decode(errors="replace")))


Form = Annotated[ImmutableMultiDict[str, str], Depends(_form)]
