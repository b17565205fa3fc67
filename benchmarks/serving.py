"""Timing pages of a server that is started here, on the loopback address."""

from __future__ import annotations

import random
import socket
import statistics
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

import httpx

from benchmarks.loading import FRBR
from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.server.sparql.questions import worked_questions
from frbr.store.ledger import scalar

_RUNAWAY = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
_MOST_REQUESTS = 2_000  # for each reader


@contextmanager
def serving(*arguments: object) -> Iterator[tuple[httpx.Client, float]]:
    """A client, and the seconds until the first page."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    client = httpx.Client(
        base_url=f"http://127.0.0.1:{port}", headers={"Accept": "text/html"}, timeout=120, trust_env=False
    )
    started = time.perf_counter()
    with (
        client,
        subprocess.Popen(
            [*FRBR, *map(str, arguments), "--port", str(port)],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as server,
    ):
        try:
            for _ in range(1_000):
                try:
                    client.get("/").raise_for_status()
                    break
                except httpx.ConnectError:
                    time.sleep(0.02)
            yield client, time.perf_counter() - started
        finally:
            server.terminate()


def _random_works(catalog: Path, chance: random.Random, count: int) -> Iterator[tuple[int, str]]:
    sql = "SELECT id FROM tree WHERE id >= ? AND kind = 'work' ORDER BY id LIMIT 1"
    with Catalog(catalog) as opened, view_of(opened) as view:
        for _ in range(count):
            work = scalar(view.db, sql, chance.getrandbits(63)) or scalar(view.db, sql, 0)
            yield from view.labels([work]).items()


def _search(words: Sequence[str]) -> str:
    return "/search?" + urlencode({"q": " ".join(words)})


def addresses(catalog: Path, count: int = 300) -> tuple[list[str], list[str]]:
    """Searches for one to three words of random works' identifiers, and those works' pages."""
    chance, searches, pages = random.Random(1), [], []
    for work, label in _random_works(catalog, chance, count):
        words = [word for word in label.split() if word.isalpha()] or [label]
        searches.append(_search(chance.sample(words, min(len(words), chance.randint(1, 3)))))
        pages.append(f"/work/{work:016x}")
    return searches, pages


def near_misses(catalog: Path, count: int = 200) -> list[str]:
    """Searches that no work meets, in turn: a citation, and three long words of which one has a slip."""
    searches = []
    for number, (_, label) in enumerate(_random_works(catalog, random.Random(2), count)):
        word, *others = sorted(label.split(), key=len, reverse=True)[:3]
        slip = [*others, word[:2] + word[3:4] + word[2:3] + word[4:]]
        citation = [*label.split()[:25], "(1999). Quayside Books, pp. 45-67."]
        searches.append(_search(slip if number % 2 else citation))
    return searches


def p95_ms(client: httpx.Client, paths: Sequence[str]) -> float:
    times = []
    for path in paths:
        started = time.perf_counter()
        client.get(path).raise_for_status()
        times.append(time.perf_counter() - started)
    return sorted(times)[int(len(times) * 0.95)] * 1000


def deep_page_seconds(client: httpx.Client, works: int) -> tuple[int, float]:
    """Page 500 of all works by title, or the last if there are fewer."""
    page = min(500, max(works // 20, 1))
    asked = {"order": "title", "page": page}
    times = [client.get("/search", params=asked).raise_for_status().elapsed for _ in range(5)]
    return page, statistics.median(each.total_seconds() for each in times)


def question_seconds(client: httpx.Client) -> dict[str, tuple[float, str]]:
    """Each worked question's first answer, from a process that has already opened the graph."""

    def ask(query: str) -> httpx.Response:
        accepted = "application/sparql-results+json, application/n-triples"
        return client.post("/sparql", data={"query": query}, headers={"Accept": accepted})

    found = {}
    for question in worked_questions():
        ask("ASK {}").raise_for_status()
        answer = ask(question.text)
        if answer.is_error:
            outcome = f"FAILED: {answer.text.strip()}"
        elif "json" in answer.headers["Content-Type"]:
            outcome = f"{len(answer.json()['results']['bindings']):,} rows"
        else:
            outcome = f"{len(answer.text.splitlines()):,} triples"
        found[question.name] = answer.elapsed.total_seconds(), outcome
    return found


def readers_under_stress(
    client: httpx.Client, paths: Sequence[str], load: Callable[[], object]
) -> tuple[int, int]:
    """How many requests 16 readers made during a load and a runaway query, and how many failed."""
    over = threading.Event()

    def read(seed: int) -> list[bool]:
        chance, results = random.Random(seed), []
        while not over.is_set() and len(results) < _MOST_REQUESTS:
            try:
                results.append(client.get(chance.choice(paths), follow_redirects=True).status_code == 200)
            except httpx.HTTPError:
                results.append(False)
        return results

    with ThreadPoolExecutor(17) as pool:
        readers = [pool.submit(read, seed) for seed in range(16)]
        runaway = pool.submit(
            client.get, "/sparql", params={"query": _RUNAWAY}, headers={"Accept": "application/json"}
        )
        try:
            load()
            runaway.result()
        finally:
            over.set()
        results = [each for reader in readers for each in reader.result()]
    return len(results), results.count(False)
