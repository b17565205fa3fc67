import asyncio
import mimetypes

import anyio
import pytest
from fastapi import FastAPI, Response
from fastapi.testclient import TestClient

from frbr.server import transfers
from frbr.server.static import MEDIA_TYPES, OurFiles
from tests.support import ROOT


class Site:
    """Downloads without end, and clients that read one slice and no more."""

    def __init__(self):
        self.open, self.statuses, self.leaving = 0, [], asyncio.Event()
        self.app = FastAPI()
        self.app.add_middleware(transfers.Transfers)
        turns = anyio.Semaphore(1)
        self.app.get("/endless")(lambda: transfers.Download(self.chunks(), turns, {}, "text/csv"))
        self.app.get("/costly")(lambda: transfers.Download(self.costly(), turns, {}, "text/csv"))
        self.app.get("/long")(lambda: Response(b"ab" * transfers.LONG_BYTES))
        self.app.get("/short")(lambda: Response(b"x"))

    def chunks(self):
        self.open += 1
        try:
            while True:
                yield bytes(100_000)
        finally:
            self.open -= 1

    def costly(self):
        yield transfers.WILL_BE_LONG
        raise AssertionError("a refused download must not be begun")

    async def stall(self, path):
        async def receive():
            await self.leaving.wait()
            return {"type": "http.disconnect"}

        async def send(message):
            if "status" in message:
                self.statuses.append(message["status"])
            elif message.get("more_body"):
                await self.leaving.wait()

        scope = {"type": "http", "method": "GET", "path": path, "query_string": b"", "headers": []}
        await self.app(scope, receive, send)


@pytest.mark.parametrize("path", ["/endless", "/long"])
def test_stalled_downloads_are_bounded_and_released_when_their_clients_leave(path):
    async def run():
        site = Site()
        clients = [asyncio.create_task(site.stall(path)) for _ in range(10)]
        while len(site.statuses) < 10:
            await asyncio.sleep(0.01)
        assert sorted(site.statuses) == [200] * 6 + [503] * 4
        assert site.open == (6 if path == "/endless" else 0)
        await site.stall("/costly")
        assert site.statuses[-1] == 503
        await site.stall("/short")
        site.leaving.set()
        await asyncio.gather(*clients)
        await site.stall("/long")
        assert (site.open, site.statuses[-2:]) == (0, [200, 200])

    asyncio.run(asyncio.wait_for(run(), 20))


def test_a_download_that_nobody_reads_is_ended(monkeypatch):
    monkeypatch.setattr(transfers, "STALLED_SECONDS", 0.01)
    site = Site()
    asyncio.run(asyncio.wait_for(site.stall("/endless"), 20))
    assert (site.open, site.statuses) == (0, [200])


def test_a_long_response_arrives_whole():
    assert TestClient(Site().app).get("/long").content == b"ab" * transfers.LONG_BYTES


def test_static_files_have_their_media_types_whatever_the_system_says(monkeypatch):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, ".js", "text/plain")
    assert TestClient(OurFiles()).get("/catalog.js").headers["Content-Type"].startswith("text/javascript")
    assert {path.suffix for path in (ROOT / "web/static").rglob("*.*")} <= MEDIA_TYPES.keys()
