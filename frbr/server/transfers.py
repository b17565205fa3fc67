"""Long responses: only a few at once, and none kept for a client that has left or stopped reading."""

from __future__ import annotations

from collections.abc import AsyncIterator, Generator, Mapping

import anyio
from starlette.datastructures import Headers
from starlette.responses import StreamingResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from frbr.server.negotiation import plain_error

LONG_BYTES = 500_000
AT_ONCE = 6
STALLED_SECONDS = 30.0
WILL_BE_LONG = b""  # as a response's first chunk
_SLICE = 2**16


class Download(StreamingResponse):
    """Closes its generator however the response ends, so that its view of the catalog is released."""

    def __init__(
        self, chunks: Generator[bytes], turns: anyio.Semaphore, headers: Mapping[str, str], media_type: str
    ) -> None:
        """Downloads that share `turns` make their chunks one after another, which leaves time for pages."""
        self._first = next(chunks, None)  # a refusal must come before the response has begun
        self._chunks, self._turns = chunks, turns
        super().__init__(self._made(), headers=headers, media_type=media_type)

    async def _made(self) -> AsyncIterator[bytes]:
        chunk = self._first
        while chunk is not None:
            yield chunk
            async with self._turns:
                chunk = await anyio.to_thread.run_sync(next, self._chunks, None)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            self._chunks.close()


class Transfers:
    """Pages and short responses pass. The start of any other is held back until its length shows."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self.running: set[_Transfer] = set()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        with anyio.CancelScope() as abandoning:
            transfer = _Transfer(self.running, send, abandoning)
            try:
                await self.app(scope, receive, transfer.send)
            finally:
                self.running.discard(transfer)
        if transfer.is_refused:
            refusal = plain_error(503, "too many long downloads are running; try again shortly")
            refusal.headers["Retry-After"] = f"{STALLED_SECONDS:.0f}"
            await refusal(scope, receive, send)


class _Transfer:
    def __init__(self, running: set[_Transfer], send: Send, abandoning: anyio.CancelScope) -> None:
        self._running, self._send, self._abandoning = running, send, abandoning
        self._start: Message | None = None
        self._held: list[bytes] = []
        self.is_refused = False

    async def send(self, message: Message) -> None:
        if message["type"] == "http.response.start" and _may_be_long(Headers(raw=message["headers"])):
            self._start = message
        elif message["type"] != "http.response.body" or not (self._start or self in self._running):
            await self._send(message)
        else:
            self._held.append(message.get("body", b""))
            await self._pass_on(more=message.get("more_body", False))

    async def _pass_on(self, *, more: bool) -> None:
        if self._start:
            if sum(map(len, self._held)) >= LONG_BYTES or (more and self._held == [WILL_BE_LONG]):
                self.is_refused = len(self._running) >= AT_ONCE
                if self.is_refused:
                    await self._abandon()
                self._running.add(self)
            elif more:
                return
            await self._send(self._start)
            self._start = None
        body, self._held = b"".join(self._held), []
        # In slices, or the server would take the whole body and keep it for as long as the client likes.
        for at in range(0, len(body) or 1, _SLICE):
            with anyio.move_on_after(STALLED_SECONDS) as waiting:
                part, goes_on = body[at : at + _SLICE], more or at + _SLICE < len(body)
                await self._send({"type": "http.response.body", "body": part, "more_body": goes_on})
            if waiting.cancelled_caught:
                await self._abandon()

    async def _abandon(self) -> None:
        self._abandoning.cancel()
        await anyio.sleep_forever()


def _may_be_long(headers: Headers) -> bool:
    is_short = int(headers.get("Content-Length", LONG_BYTES)) < LONG_BYTES
    return not is_short and not headers.get("Content-Type", "").startswith("text/html")
