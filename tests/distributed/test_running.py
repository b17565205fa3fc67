"""On real Dask processes, all on loopback."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import httpx
import psutil
import pytest

from frbr.distributed.converting import convert
from frbr.distributed.running import DaskRunner, connected
from frbr.errors import FrbrError
from frbr.store.reports import no_progress
from tests.distributed.comparing import conversion, converted, loaded

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The scheduler's address, and the two workers."""
    folder = tmp_path_factory.mktemp("dask")
    with ExitStack() as stack:

        def start(program, *arguments):
            loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            command = [sys.executable, "-m", f"distributed.cli.{program}", *loopback, *arguments]
            log = stack.enter_context((folder / "log").open("ab"))
            process = stack.enter_context(subprocess.Popen(command, cwd=folder, stdout=log, stderr=log))
            stack.callback(process.kill)
            return process

        card = ["--scheduler-file", "scheduler.json"]
        start("dask_scheduler", "--port", "0", *card)
        options = ["--no-nanny", "--nthreads", "1", "--local-directory", ".", *card]
        workers = [start("dask_worker", *options) for _ in range(2)]
        deadline = time.monotonic() + 60
        while not (folder / "scheduler.json").exists():
            assert time.monotonic() < deadline, (folder / "log").read_text()
            time.sleep(0.1)
        with distributed.Client(
            scheduler_file=str(folder / "scheduler.json"), set_as_default=False
        ) as client:
            client.wait_for_workers(2, timeout=60)
            address = client.scheduler.address
        yield address, workers


def test_two_workers_give_the_graph_and_clusters_of_a_load(
    cluster, frbr, sample_files, sample_catalog, tmp_path
):
    options = ["--out", tmp_path, "--scheduler", cluster[0], "--shard-records", 25, "--json"]
    done = frbr("convert", *sample_files, *options)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == json.loads((tmp_path / "manifest.json").read_bytes())
    assert converted(tmp_path) == loaded(sample_catalog)
    table = frbr("clusters", "--catalog", sample_catalog.directory).stdout
    assert sorted((tmp_path / "clusters.tsv").read_text("utf-8").splitlines()) == sorted(table.splitlines())


def test_a_worker_that_cannot_see_the_folder_says_what_is_needed(cluster, tmp_path):
    with connected(cluster[0], 0) as client, pytest.raises(FrbrError, match="shared file system"):
        DaskRunner(client, tmp_path / "elsewhere", no_progress)("Reading", str, 1)


def test_a_lost_scheduler_is_reported_in_a_line(cluster, tmp_path):
    with connected(cluster[0], 0) as client:
        client.close()
        with pytest.raises(FrbrError, match="Reading: the scheduler was lost"):
            DaskRunner(client, tmp_path, no_progress)("Reading", str, 1)


def test_a_worker_killed_midway_changes_nothing(cluster, sample_files, sample_catalog, tmp_path):
    address, (victim, survivor) = cluster

    def kill_while_describing(stage, done, total):
        if stage == "Describing records" and victim.poll() is None:
            assert done < total
            victim.kill()
            victim.wait()

    convert(conversion(sample_files, tmp_path, shard_records=10), address, 0, kill_while_describing)
    assert victim.poll() is not None
    assert survivor.poll() is None
    assert converted(tmp_path) == loaded(sample_catalog)


def test_a_local_cluster_listens_on_loopback_only_and_serves_no_dashboard():
    others = {each.pid for each in psutil.Process().children(recursive=True)}
    with connected(None, 1) as client:
        ours = [each for each in psutil.Process().children(recursive=True) if each.pid not in others]
        sockets = [each for process in (psutil.Process(), *ours) for each in process.net_connections()]
        assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        port = client.cluster.scheduler.http_server.port
        assert httpx.get(f"http://127.0.0.1:{port}/status").status_code == 404


def test_without_an_address_standard_input_is_converted_on_this_machine(frbr, sample_files, tmp_path):
    text = Path(sample_files[0]).read_text("utf-8")
    done = frbr("convert", "-", "--out", tmp_path, "--workers", 1, stdin=text)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(f"Read {text.count('=LDR')} records. Wrote ")
    assert len(converted(tmp_path)[1]) == text.count("=LDR")
