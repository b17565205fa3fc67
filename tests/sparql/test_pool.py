import subprocess
import sys
import threading
from contextlib import closing

import psutil
import pytest

from frbr.catalog.api import stored
from frbr.errors import FrbrError
from frbr.marc.write import to_pymarc
from frbr.sparql.pool import QueryPool
from frbr.sparql.queries import Query, QueryLimits, QueryRefusedError, Refusal
from frbr.sparql.worker import AsDocument, AsTable
from tests.loopback import ENDLESS, sample_catalog, until
from tests.support import record


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with sample_catalog(tmp_path_factory.mktemp("catalog")) as catalog:
        yield catalog


def pool_of(catalog, **limits):
    return closing(QueryPool(stored(catalog).dataset, QueryLimits(**limits)))


def start(pool, text, abandoned=None):
    return pool.submit(Query(text), AsDocument("csv", "ntriples"), abandoned or threading.Event())


def ask(pool, text):
    return start(pool, text).result().body.decode().split()


def refusal(pool, text):
    with pytest.raises(QueryRefusedError) as raised:
        ask(pool, text)
    return raised.value.refusal


def workers(process):
    found = []
    for child in process.children(recursive=True):
        if is_running(child) and "--multiprocessing-fork" in child.cmdline():
            found.append(child)
    return found


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_runaway_query_is_ended_and_the_next_is_answered(catalog):
    with pool_of(catalog, seconds=0.5, workers=1) as pool:
        assert refusal(pool, ENDLESS) is Refusal.TIME
        assert ask(pool, "ASK {}") == ["true"]


def test_a_query_is_ended_at_the_memory_limit(catalog):
    with pool_of(catalog, memory_mb=120) as pool:
        assert (
            refusal(pool, "SELECT * { ?a ?b ?c . ?d ?e ?f } ORDER BY ?c ?f LIMIT 100000000") is Refusal.MEMORY
        )


def test_a_query_that_overflows_the_stack_harms_only_its_worker(catalog):
    with pool_of(catalog) as pool:
        assert refusal(pool, "ASK " + "{" * 50_000 + "}" * 50_000) is Refusal.MEMORY
        assert ask(pool, "ASK {}") == ["true"]


def test_a_result_over_the_limit_is_refused_whole_and_a_short_table_says_so(catalog):
    pairs = "{ ?a ?b ?c . ?d ?e ?f }"
    with pool_of(catalog, result_mb=1, query_kb=1) as pool:
        assert refusal(pool, f"SELECT * {pairs}") is Refusal.RESULT_SIZE
        assert refusal(pool, f"CONSTRUCT {{ ?a ?b ?f }} {pairs}") is Refusal.RESULT_SIZE
        assert refusal(pool, "ASK {} #" + "é" * 512) is Refusal.TOO_LONG
        for limit, complete in ((3, True), (4, False)):
            query = Query(f"SELECT * {pairs} LIMIT {limit}")
            table = pool.submit(query, AsTable(3), threading.Event()).result()
            assert (len(table.rows), table.complete) == (3, complete)


def test_only_so_many_queries_wait_and_an_abandoned_one_makes_room(catalog):
    with pool_of(catalog, workers=1, waiting=1) as pool:
        abandoned = threading.Event()
        start(pool, ENDLESS, abandoned)
        waiting = start(pool, "ASK {}")
        assert refusal(pool, "ASK {}") is Refusal.BUSY
        abandoned.set()
        assert waiting.result().body == b"true"


def test_workers_start_when_needed_follow_a_load_and_end_with_the_pool(tmp_path):
    question = 'ASK { ?work dcterms:title "Newly come" }'
    before = set(workers(psutil.Process()))
    with sample_catalog(tmp_path) as catalog, pool_of(catalog) as pool:
        assert set(workers(psutil.Process())) <= before
        assert ask(pool, question) == ["false"]
        catalog.load([to_pymarc(record("245 00 $aNewly come"))])
        assert ask(pool, question) == ["true"]
        started = set(workers(psutil.Process())) - before
    assert started
    assert not any(map(is_running, started))


def test_a_busy_worker_ends_when_its_server_is_killed(catalog):
    script = f"""
import sys, threading
from pathlib import Path
from frbr.store.stored import StoredCatalog
from frbr.sparql.pool import *
pool = QueryPool(StoredCatalog(Path(sys.argv[1])).dataset, QueryLimits(seconds=600))
for text in ("ASK {{}}", "{ENDLESS}"):
    pool.submit(Query(text), AsDocument("csv", None), threading.Event()).result()
    print(flush=True)
"""
    with subprocess.Popen(
        [sys.executable, "-c", script, catalog.directory], stdout=subprocess.PIPE
    ) as server:
        try:
            server.stdout.readline()
            worker = workers(psutil.Process(server.pid))[-1]
            idle = worker.cpu_times().user
            until(lambda: worker.cpu_times().user > idle + 0.1)
        finally:
            server.kill()
    try:
        until(lambda: not is_running(worker), 10)
    finally:
        if is_running(worker):
            worker.kill()


@pytest.mark.parametrize(
    "limit", [{"seconds": 0}, {"seconds": float("nan")}, {"workers": 0}, {"waiting": -1}]
)
def test_a_limit_that_makes_no_sense_is_named(limit):
    with pytest.raises(FrbrError, match=next(iter(limit))):
        QueryLimits(**limit)
