import gzip
import json

import pytest

from frbr import Catalog, HarvestError, InputError
from tests.catalogs import book, works, write
from tests.cli.test_commands import frbr
from tests.harvest.repositories import RealRepository, Script, error, lists, serving
from tests.support import SHARED, needs_shared


def koha(number, title, *lines, id=None):
    return book(
        "Ash, Ida.", title, *lines, f"999 ## $c{number}$d{number}", id=f"c{number}" if id is None else id
    )


@pytest.fixture
def repository():
    repository = RealRepository(page_size=4)
    for number in range(1, 11):
        repository.put(
            number,
            koha(number, f"Volume {'abcdefghijk'[number] * 5}"),
            long_ago=True,
            sets=["ab"[number % 2]],
        )
    with serving(repository) as (repository.address, repository.asked):
        yield repository


def test_a_koha_library_is_harvested_whole_and_then_night_by_night(repository, tmp_path):
    first = frbr("harvest", repository.address, "--system", "koha", "--workers", 1, "--json", cwd=tmp_path)
    assert json.loads(first.stdout)["added"] == 10
    assert b"Harvesting local: 4 records" in first.stderr
    assert {each["path"] for each in repository.asked} == {"/cgi-bin/koha/oai.pl"}
    assert [set(each) for each in lists(repository.asked)] == [{"metadataPrefix"}, *[{"resumptionToken"}] * 2]
    quiet = frbr("harvest", "--workers", 1, cwd=tmp_path)
    assert (quiet.returncode, quiet.stderr) == (0, b"")
    assert quiet.stdout.startswith(b"Read 0 records")

    catalog = Catalog(tmp_path / "catalog")
    before = works(catalog)
    repository.put(1, koha(1, "Quite another title", id="new 001"))
    repository.put(2, None)
    repository.put(3, koha(3, "Volume ddddd", "942 ## $n1"))
    repository.put(11, koha(11, "Newly bought"))
    report = catalog.harvest()
    assert (report.read, report.added, report.changed, report.deleted, report.suppressed) == (4, 1, 2, 1, 1)
    after = works(catalog)
    assert after["new 001"] == before["c1"]
    assert before.keys() - after.keys() == {"c1", "c2", "c3"}
    assert not list((catalog.directory / "harvests").glob("*/*"))


def test_a_harvest_gives_the_catalog_that_a_file_gives_and_may_follow_one(repository, tmp_path):
    file = write(tmp_path / "all.mrk", *(marc for _, marc, _ in repository.records.values()))
    loaded, harvested = Catalog(tmp_path / "loaded"), Catalog(tmp_path / "harvested")
    loaded.load(file)
    assert "--system koha" in harvested.harvest(repository.address).advice[0]
    assert list(harvested.clusters()) == list(loaded.clusters())
    assert loaded.harvest(repository.address).unchanged == 10
    repository.put(4, None)
    assert loaded.harvest().deleted == 1


def test_without_a_system_the_identifier_says_which_record_is_which(tmp_path):
    repository, catalog = RealRepository(10), Catalog(tmp_path / "catalog")
    repository.put(1, book("", "Unnumbered", id=""))
    repository.put(2, book("", "Twice numbered", id="7"))
    repository.put(3, book("", "Twice numbered", "500 ## $aAnother copy.", id="7"))
    with serving(repository) as (address, _):
        assert catalog.harvest(address).added == 3
        before = {row.manifestation for row in catalog.clusters()}
        repository.put(1, None)
        assert catalog.harvest().deleted == 1
        catalog.load(write(tmp_path / "other.mrk", book("", "From a file", id="1")))
        again = catalog.harvest()
        assert (again.read, again.deleted, again.warnings) == (3, 0, 0)
        repository.put(1, book("", "Back, under a new title", id=""))
        repository.put(2, book("", "Twice numbered", id="8"))
        report = catalog.harvest()
    assert (report.added, report.changed, report.stats.bibliographic_records) == (1, 1, 4)
    assert {row.manifestation for row in catalog.clusters()} >= before


def test_each_source_has_its_own_set_and_one_that_fails_stops_no_other(repository, tmp_path):
    catalog, other = Catalog(tmp_path / "catalog"), RealRepository(4)
    assert catalog.harvest(repository.address, set="a").added == 5
    answers = []
    with serving(lambda asked: answers[0] if answers else other(asked)) as (address, _):
        with pytest.raises(HarvestError, match="its own --source"):
            catalog.harvest(address)
        assert catalog.harvest(address, source="branch").read == 0
        with pytest.raises(HarvestError, match="--source: branch, local"):
            catalog.harvest(system="koha")
        other.put(1, koha(1, "At the branch"))
        repository.put(12, koha(12, "In the set"), sets=["a"])
        repository.put(13, koha(13, "In the other set"), sets=["b"])
        assert catalog.harvest().added == 2
        answers.append(error("badVerb"))
        repository.put(14, koha(14, "Later"), sets=["a"])
        with pytest.raises(HarvestError, match="source branch are as they were") as raised:
            catalog.harvest()
    assert raised.value.report.added == 1
    assert catalog.harvest(source="local", set="").added == 6
    catalog.remove(source="branch")
    assert catalog.harvest().added == 0


def test_a_full_harvest_removes_what_vanished_without_a_deletion(repository, tmp_path):
    catalog = Catalog(tmp_path / "catalog")
    catalog.harvest(repository.address, system="koha")
    gone = [repository.records.pop(number) for number in (1, 2)]
    assert catalog.harvest().deleted == 0
    with pytest.raises(InputError, match=r"2 of the 10 records .* \(20%\)"):
        catalog.harvest(full=True)
    repository.records[1] = gone[0]
    report = catalog.harvest(full=True)
    assert (report.deleted, report.unchanged) == (1, 9)
    repository.records.clear()
    with pytest.raises(InputError, match="100%"):
        catalog.harvest(full=True)


@needs_shared
def test_a_real_answer_from_alma_is_read(tmp_path):
    answer = gzip.decompress((SHARED / "data/systems/alma-temple.xml.gz").read_bytes())
    with serving(Script(answer)) as (address, _):
        report = Catalog(tmp_path / "catalog").harvest(f"{address}/view/oai/INST/request", system="alma")
    assert (report.added, report.rejected) == (181, 0)
