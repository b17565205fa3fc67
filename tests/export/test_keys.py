import json

import pytest
from typer.testing import CliRunner

from frbr.cli.app import app
from frbr.errors import FrbrError
from frbr.export.keys import RecordKey, as_property
from frbr.marc.write import to_pymarc
from tests.catalogs import book, works
from tests.exports import catalog_of

RECORDS = (
    book("Holm, Eva", "Vinter", id="a", language="swe"),
    book("Holm, Eva", "Winter", "240 10 $aVinter.$lEnglish", "979 ## $aOurs", id="b 1"),
    book("Holm, Eva", "Sommar", id="c", language="|||"),
    book("Holm, Eva", "Höst", id=""),
)


@pytest.fixture
def catalog(tmp_path):
    with catalog_of(tmp_path / "catalog", *RECORDS) as made:
        yield made


def frbr(catalog, *arguments):
    return CliRunner().invoke(app, [*arguments, "--catalog", str(catalog.directory)], catch_exceptions=False)


def key(catalog, number):
    return works(catalog)[number][-16:]


def test_the_records_of_a_work_have_one_key(catalog):
    winter, summer = key(catalog, "a"), key(catalog, "c")
    done = frbr(catalog, "keys")
    assert done.stdout.splitlines() == [
        "record_id\tkey\tsource",
        f"a\t{winter}\tlocal",
        f"b 1\t{winter}\tlocal",
        f"c\t{summer}\tlocal",
    ]
    assert "no number: 1" in done.output
    assert frbr(catalog, "keys", "--format", "properties", "--by", "work-language").stdout.splitlines() == [
        f"a = {winter}-swe",
        f"b\\ 1 = {winter}-eng",
        f"c = {summer}-und",
    ]


def test_a_number_stays_one_key_of_a_properties_file():
    written = as_property(RecordKey("#a=b:c\\ å\n𠀀", "k", "local"))
    assert written == r"\#a\=b\:c\\\ \u00e5\u000a\ud840\udc00 = k"


def test_a_map_refuses_two_sources_with_one_number(catalog):
    catalog.load([to_pymarc(book("Roe, Al", "Stones", id="c"))], source="branch")
    with pytest.raises(FrbrError, match="branch and local both have a record c"):
        frbr(catalog, "keys", "--format", "properties")
    assert frbr(catalog, "keys", "--format", "properties", "--source", "branch").stdout.count("\n") == 1
    with pytest.raises(FrbrError, match="no source 'main'; the catalog has branch, local"):
        frbr(catalog, "keys", "--source", "main")


def test_a_systems_own_numbers_are_given_and_its_suppressed_records_are_not(tmp_path):
    shown = book("Holm, Eva", "Vinter", "999 ## $c77", id="x")
    hidden = book("Holm, Eva", "Vinter", "942 ## $n1", "999 ## $c78", id="y")
    with catalog_of(tmp_path / "catalog", shown, hidden, system="koha") as koha:
        assert frbr(koha, "keys", "--format", "properties").stdout == f"77 = {key(koha, 'x')}\n"
        with pytest.raises(FrbrError, match="koha keeps its record numbers or items in 999"):
            frbr(koha, "export", "--enrich", "--format", "marc", "--key-field", "999c")


def test_enriching_replaces_an_earlier_key_and_keeps_the_librarys_own_field(catalog, tmp_path):
    def enriched(*more):
        frbr(catalog, "export", "--enrich", "--key-field", "979", "-o", str(tmp_path / "all.jsonl"), *more)
        records = map(json.loads, (tmp_path / "all.jsonl").read_text("utf-8").splitlines())
        fields = next(each["fields"] for each in records if {"001": "b 1"} in each["fields"])
        return [each["979"]["subfields"] for each in fields if "979" in each]

    assert enriched() == [[{"a": "Ours"}], [{"a": key(catalog, "a")}]]
    catalog.load(tmp_path / "all.jsonl")
    assert enriched("--by", "work-language") == [[{"a": "Ours"}], [{"a": key(catalog, "a") + "-eng"}]]


@pytest.mark.parametrize("tag", ["245", "490", "97", "979ab"])
def test_the_key_goes_only_in_a_local_field(catalog, tag):
    with pytest.raises(FrbrError, match="not a local field"):
        frbr(catalog, "export", "--enrich", "--format", "marc", "--key-field", tag)
