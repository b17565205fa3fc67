"""OAI-PMH repositories on loopback: the `oaipmh` package's server, and one that answers from a script."""

import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from frbr.marc.write import as_marcxml
from tests.catalogs import book

NOW = "2024-05-06T00:30:00Z"
SLIM = "http://www.loc.gov/MARC21/slim"


@dataclass
class Reply:
    body: object = b""  # text, bytes, or a function that yields chunks
    status: int = 200
    headers: dict = field(default_factory=dict)


@contextmanager
def serving(answer):
    """`answer` is given a request's parameters. Yields the address and the list of requests."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            parameters = dict(parse_qsl(urlsplit(self.path).query))
            asked.append({**parameters, "path": urlsplit(self.path).path})
            reply = answer(parameters)
            reply = reply if isinstance(reply, Reply) else Reply(reply)
            self.send_response(reply.status)
            for name, value in reply.headers.items():
                self.send_header(name, value)
            self.end_headers()
            with suppress(OSError):
                for chunk in reply.body() if callable(reply.body) else [reply.body]:
                    self.wfile.write(chunk.encode() if isinstance(chunk, str) else chunk)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", asked
        finally:
            server.shutdown()


def envelope(inside, date=NOW, request=""):
    return (
        '<?xml version="1.0" encoding="UTF-8"?><OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        f"<responseDate>{date}</responseDate><request>{request}</request>{inside}</OAI-PMH>"
    )


def error(code, text="", **more):
    return envelope(f'<error code="{code}">{text}</error>', **more)


def entry(identifier, marc):
    """`marc` is a record, or XML."""
    xml = marc if isinstance(marc, str) else as_marcxml(marc)
    header = f"<header><identifier>{identifier}</identifier><datestamp>2024-01-01</datestamp></header>"
    return f"<record>{header}<metadata>{xml}</metadata></record>"


def page(*entries, token=None, size=None, **more):
    """A number stands for a book with that 001."""
    inside = "".join(
        each if isinstance(each, str) else entry(f"oai:x:{each}", book("", f"Title {each}", id=str(each)))
        for each in entries
    )
    counted = f' completeListSize="{size}"' if size else ""
    ending = "" if token is None else f"<resumptionToken{counted}>{token}</resumptionToken>"
    return envelope(f"<ListRecords>{inside}{ending}</ListRecords>", **more)


class Script:
    """Gives `lists` in turn as its answers to ListRecords, and the last of them for ever."""

    def __init__(self, *lists, prefixes=("oai_dc", "marc21"), granularity="YYYY-MM-DDThh:mm:ssZ"):
        self.lists, self.prefixes, self.granularity = list(lists), prefixes, granularity

    def __call__(self, parameters):
        if parameters["verb"] == "Identify":
            return envelope(f"<Identify><granularity>{self.granularity}</granularity></Identify>")
        if parameters["verb"] == "ListMetadataFormats":
            formats = "".join(
                f"<metadataFormat><metadataPrefix>{each}</metadataPrefix><metadataNamespace>"
                f"{'dc' if each == 'oai_dc' else SLIM}</metadataNamespace></metadataFormat>"
                for each in self.prefixes
            )
            return envelope(f"<ListMetadataFormats>{formats}</ListMetadataFormats>")
        return self.lists.pop(0) if self.lists[1:] else self.lists[0]


def lists(asked):
    """The parameters of the ListRecords requests."""
    return [
        {name: value for name, value in each.items() if name not in ("verb", "path")}
        for each in asked
        if each["verb"] == "ListRecords"
    ]


class RealRepository:
    """The records behind the `oaipmh` package's server, with identifiers as Koha gives them."""

    def __init__(self, page_size):
        from lxml import etree
        from oaipmh import metadata, server

        def write(element, marc):
            element.append(etree.fromstring(f'<c xmlns="{SLIM}">{as_marcxml(marc)}</c>')[0])

        self.records = {}
        registry = metadata.MetadataRegistry()
        registry.registerWriter("marc21", write)
        self._server = server.BatchingServer(self, registry, resumption_batch_size=page_size)

    def __call__(self, parameters):
        return self._server.handleRequest(parameters)

    def put(self, number, marc, *, long_ago=False, sets=()):
        """A record of None is a deletion."""
        now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
        self.records[number] = (datetime(2020, 1, 1) if long_ago else now, marc, list(sets))

    def identify(self):
        from oaipmh import common

        earliest, granularity = datetime(2000, 1, 1), "YYYY-MM-DDThh:mm:ssZ"
        return common.Identify("Test", "http://x/", "2.0", [], earliest, "persistent", granularity, [], False)

    def listMetadataFormats(self, identifier=None):
        return [("oai_dc", "dc.xsd", "dc"), ("marc21", f"{SLIM}.xsd", SLIM)]

    def listRecords(self, metadataPrefix, set=None, from_=None, until=None, cursor=0, batch_size=10):
        from oaipmh import common

        return [
            (common.Header(None, f"KOHA-OAI-TEST:{number}", stamp, sets, marc is None), marc, None)
            for number, (stamp, marc, sets) in self.records.items()
            if (from_ is None or stamp >= from_) and (set is None or set in sets)
        ][cursor : cursor + batch_size]
