"""The peak memory of a first harvest, beside that of loading the same records from a file.

usage: python -m benchmarks.harvesting [RECORDS]
"""

from __future__ import annotations

import json
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import parse_qsl, urlsplit

from benchmarks.loading import run
from frbr.marc.record import Field, Record
from frbr.marc.write import as_iso2709, as_marcxml

PAGE = 500


def small_record(number: int) -> Record:
    def word(value: int) -> str:
        return "".join(
            "bdfgklmnpr"[int(digit)] + "aeiou"[place % 5] for place, digit in enumerate(str(value))
        )

    fields = [
        Field("001", data=f"n{number}"),
        Field("008", data=f"200101s{1900 + number % 120}{'':4}xx {'':17}eng d"),
        Field("100", "1 ", (("a", f"{word(number // 4).capitalize()}, Ann."),)),
        Field("245", "10", (("a", f"The {word(number)} of {word(number % 977)}."),)),
        Field("999", "  ", (("c", str(number)), ("d", str(number)))),
    ]
    return Record("00000nam a2200000 i 4500", fields)


def repository(count: int) -> HTTPServer:
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            start = int(dict(parse_qsl(urlsplit(self.path).query)).get("resumptionToken", 0))
            end = min(start + PAGE, count)
            records = "".join(
                f"<record><header><identifier>KOHA:{number}</identifier></header>"
                f"<metadata>{as_marcxml(small_record(number))}</metadata></record>"
                for number in range(start, end)
            )
            token = f"<resumptionToken>{end if end < count else ''}</resumptionToken>"
            self.send_response(200)
            self.end_headers()
            self.wfile.write(f"<OAI-PMH><ListRecords>{records}{token}</ListRecords></OAI-PMH>".encode())

        def log_message(self, *_: object) -> None:
            pass

    return HTTPServer(("127.0.0.1", 0), Handler)


def main(count: int) -> None:
    with TemporaryDirectory() as scratch, repository(count) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        file = Path(scratch, "records.mrc")
        file.write_bytes(b"".join(as_iso2709(small_record(number)) for number in range(count)))
        address = f"http://127.0.0.1:{server.server_port}/oai"
        for command, *arguments in (("load", file), ("harvest", address, "--prefix", "marc21")):
            done = run(command, *arguments, "--system", "koha", "--catalog", Path(scratch, command), "--json")
            added = json.loads(done.output)["added"]
            print(f"{command}: {added:,} records, {done.peak_bytes / 1e6:,.0f} MB, {done.seconds:.0f} s")
        server.shutdown()


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
