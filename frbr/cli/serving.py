"""Commands that serve a catalog."""

from __future__ import annotations

import gc
import os
import signal
import socket
import sys
import threading
from contextlib import ExitStack, closing, suppress
from ipaddress import ip_address
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import unquote, urlsplit

import typer

from frbr.cli import options as o
from frbr.cli import settings as s
from frbr.cli.summaries import change_line, holdings_line, say_problems
from frbr.errors import FrbrError

if TYPE_CHECKING:
    from frbr.catalog.api import Catalog
    from frbr.server.desk.guard import Access
    from frbr.sparql.queries import QueryLimits

Host = Annotated[
    str, typer.Option(envvar="FRBR_HOST", metavar="ADDRESS", help="Where to listen; 0.0.0.0 for everywhere.")
]
Port = Annotated[
    int, typer.Option(envvar="FRBR_PORT", min=0, max=65535, metavar="N", help="0: any free one.")
]


def _limit(name: str, help: str) -> Any:
    return typer.Option(envvar=f"FRBR_QUERY_{name}", metavar="N", help=f"SPARQL: {help}")


def serve(
    files: Annotated[
        list[str] | None, typer.Argument(metavar="[FILE]...", help="MARC files to load first.")
    ] = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    host: Host = "127.0.0.1",
    port: Port = 8000,
    root_path: Annotated[
        str | None,
        typer.Option(
            envvar="FRBR_ROOT_PATH", metavar="PATH", help="The path prefix. Default: that of the base URI."
        ),
    ] = None,
    source: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Whose records these are. Default: local, or without files the only one."
        ),
    ] = None,
    encoding: o.Encoding = None,
    base_uri: o.BaseUri = None,
    language: o.Language = None,
    item_fields: o.ItemFields = None,
    mapping: o.Mapping = None,
    system: s.System = None,
    opac: s.Opac = None,
    site_name: s.SiteName = None,
    logo: s.Logo = None,
    workers: o.Workers = None,
    query_seconds: Annotated[float | None, _limit("SECONDS", "how long a query may run.")] = None,
    query_memory_mb: Annotated[int | None, _limit("MEMORY_MB", "the memory of one query.")] = None,
    query_kb: Annotated[int | None, _limit("KB", "the size of a query's text.")] = None,
    query_result_mb: Annotated[int | None, _limit("RESULT_MB", "the size of a result.")] = None,
    query_workers: Annotated[int | None, _limit("WORKERS", "queries that run at once.")] = None,
    query_waiting: Annotated[int | None, _limit("WAITING", "queries that may wait their turn.")] = None,
) -> None:
    """Load any files, then serve the pages, SPARQL and linked data."""
    limits = _limits(
        seconds=query_seconds,
        memory_mb=query_memory_mb,
        query_kb=query_kb,
        result_mb=query_result_mb,
        workers=query_workers,
        waiting=query_waiting,
    )
    settings: dict[str, Any] = {
        "base_uri": base_uri,
        "language": language,
        "item_fields": o.tags(item_fields),
        "mapping": mapping,
    }
    of_library: dict[str, Any] = {"system": system, "opac": opac, "site_name": site_name, "logo": logo}
    with listen(host, port) as listener, o.open_catalog(catalog) as opened:
        if files:
            settings["base_uri"] = base_uri or _first_base(catalog, listener)
            _load(
                opened,
                *files,
                source="local" if source is None else source,
                encoding=encoding,
                workers=o.worker_count(workers),
                **settings,
                **of_library,
            )
        elif any(value is not None for value in of_library.values()) or _changes(opened, settings):
            with o.progress_bar() as progress:
                report = opened.configure(
                    source=source,
                    **settings,
                    **of_library,
                    workers=o.worker_count(workers),
                    progress=progress,
                )
            say_problems(report)
        run(opened, listener, root_path, limits)


def demo(
    catalog: Annotated[
        Path | None,
        typer.Option(envvar="FRBR_CATALOG", metavar="DIR", help="Default: a temporary directory."),
    ] = None,
    host: Host = "127.0.0.1",
    port: Port = 8000,
) -> None:
    """Load the sample records and serve them, with a cataloguer's desk to try."""
    from frbr.cli.deciding import signer
    from frbr.sample import sample_files
    from frbr.server.desk.guard import Token

    with listen(host, port) as listener, ExitStack() as stack:
        if catalog and str(catalog) == os.environ.get("FRBR_CATALOG") and _has_other_records(catalog):
            print(f"frbr: {catalog} has other records, so the sample is kept apart from it", file=sys.stderr)
            catalog = None
        if catalog is None:
            temporary = TemporaryDirectory(prefix="frbr-demo-", ignore_cleanup_errors=True)
            catalog = Path(stack.enter_context(temporary)) / "catalog"
        with o.open_catalog(catalog) as opened:
            _load(
                opened, *sample_files(doubtful=True), source="sample", base_uri=_first_base(catalog, listener)
            )
            is_private = ip_address(listener.getsockname()[0]).is_loopback
            run(
                opened,
                listener,
                None,
                None,
                Token(signer(None) or "guest", public_pages=True) if is_private else None,
            )


def _has_other_records(catalog: Path) -> bool:
    from frbr.store import ledger

    if not (catalog / ledger.LEDGER).exists():
        return False
    with closing(ledger.connect_to_any_format(catalog)) as db:
        return bool(ledger.scalar(db, "SELECT 1 FROM record WHERE source != 'sample'"))


def _limits(**given: Any) -> QueryLimits:
    from frbr.sparql.queries import QueryLimits

    return QueryLimits(**{name: value for name, value in given.items() if value is not None})


def listen(host: str, port: int) -> socket.socket:
    """Taken before anything is loaded, so that a port in use changes nothing."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise FrbrError(
            f"cannot listen on {host} port {port}: {cause}; try another --port or --host"
        ) from None
    # Otherwise a response's body waits 40 ms for the acknowledgement of its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _first_base(directory: Path, listener: socket.socket) -> str | None:
    """A new catalog on a loopback address takes that address, so that its IRIs answer."""
    from frbr.store.ledger import LEDGER

    host = ip_address(listener.getsockname()[0])
    is_new = not (directory / LEDGER).exists()
    return f"{_address(listener)}/" if is_new and host.is_loopback and host.version == 4 else None


def _changes(catalog: Catalog, given: dict[str, Any]) -> bool:
    tags = None if given["item_fields"] is None else tuple(given["item_fields"])
    with o.viewing(catalog.directory) as view:
        return view.settings.changed(**{**given, "item_fields": tags}) != view.settings


def _load(catalog: Catalog, *files: str | os.PathLike[str], **options: Any) -> None:
    with o.progress_bar() as progress:
        report = catalog.load(*files, progress=progress, **options)
    say_problems(report)
    print(change_line(report))


def run(
    catalog: Catalog,
    listener: socket.socket,
    root_path: str | None,
    limits: QueryLimits | None,
    access: Access | None = None,
    *,
    browser: bool = False,
) -> None:
    """With `access` there is a desk."""
    with o.viewing(catalog.directory) as view:
        prefix = unquote(urlsplit(view.base).path) if root_path is None else root_path
        view.snapshot.index  # noqa: B018 - a damaged index is reported now, not to the first reader
        print(f"The catalog has {holdings_line(view.stats())}")

    import uvicorn

    from frbr.server.app import create_app

    if access:
        from frbr.server.desk.app import create_desk

        app = create_desk(catalog, access, root_path=prefix)
    else:
        app = create_app(catalog, root_path=prefix, limits=limits)
    # The desk must know which address a request really comes from.
    config = uvicorn.Config(
        app,
        log_level="warning",
        server_header=False,
        timeout_graceful_shutdown=5,
        proxy_headers=access is None,
    )
    path = f"/{prefix.strip('/')}".rstrip("/")
    _invite(f"{_address(listener)}{path}", access, browser=browser)
    gc.freeze()  # or the collector pauses a request now and then to walk all that has been imported
    # Uvicorn raises the signal again once it has stopped. This way a temporary catalog is still removed.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])


def _invite(address: str, access: Access | None, *, browser: bool) -> None:
    stop = "Ctrl+C stops the server."
    desk = access.link(address) if access else ""
    if access is None or access.public_pages:
        trying = f"\nTo try correcting the catalog, open the cataloguer's desk: {desk}" if desk else ""
        print(f"Open {address}/ in a browser. {stop}{trying}", flush=True)
    else:
        print(f"Open {desk} in a browser. {stop}", flush=True)
    if browser:
        import webbrowser

        threading.Thread(target=webbrowser.open, args=(desk,), daemon=True).start()
