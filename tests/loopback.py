"""Servers that the tests start on loopback: the catalog's own, and a bystander that must hear nothing."""

import socket
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import uvicorn

from frbr import Catalog
from frbr.sample import sample_files

ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"


def sample_catalog(directory, **settings):
    catalog = Catalog(directory)
    catalog.load(*sample_files(), **settings)
    return catalog


def until(condition, seconds=30):
    """The deadline only keeps a failing test from hanging."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found


@contextmanager
def served_sample(directory, limits=None):
    """Yields the catalog and its base URI, at which it is served."""
    from frbr.server.app import create_app

    with socket.create_server(("127.0.0.1", 0)) as listener:
        base = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        with (
            sample_catalog(directory, base_uri=base) as catalog,
            serving(create_app(catalog, limits=limits), listener),
        ):
            yield catalog, base


@contextmanager
def serving(app, listener):
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, timeout_graceful_shutdown=0))
    thread = threading.Thread(target=server.run, args=([listener],))
    thread.start()
    try:
        until(lambda: server.started)
        yield
    finally:
        server.should_exit = True
        thread.join()


@contextmanager
def bystander():
    """Yields its address and the list of requests that it has had."""
    heard = []

    class Handler(BaseHTTPRequestHandler):
        def answer(self):
            heard.append(self.requestline)
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            body = b'{"head": {"vars": []}, "results": {"bindings": [{}]}}'
            self.send_response(200)
            self.send_header("Content-Type", "application/sparql-results+json")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        do_GET = do_POST = answer

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/", heard
        finally:
            server.shutdown()
