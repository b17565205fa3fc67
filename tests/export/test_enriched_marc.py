import pymarc
import pytest

from frbr import Catalog
from tests.exports import catalog_of, exported, sample_catalog
from tests.support import record

AUSTEN = ("100 1# $aAusten, Jane,$d1775-1817.", "245 10 $aEmma.")
DATED = record("046 ## $k1814$l1815$2edtf", *AUSTEN, "264 #1 $bPenguin,$c1999.", id="dated")
PLAIN = record(
    *AUSTEN, "264 #1 $bDent,$c1906.", "949 ## $alocal", "650 #0 $aLove.", id="plain", dates="s1906"
)


def enriched(catalog):
    return {each["001"].data: each for each in pymarc.MARCReader(exported(catalog, "marc", enrich=True))}


def lines(written, tag):
    return [str(field)[6:].replace("\\", "#") for field in written.get_fields(tag)]


def works(catalog):
    return {each.record_id: each.work for each in catalog.clusters()}


def links(written):
    return [field["1"] for field in written.get_fields("758")]


def reload(catalog, tmp_path):
    (tmp_path / "enriched.mrc").write_bytes(exported(catalog, "marc", enrich=True))
    return catalog.load(tmp_path / "enriched.mrc")


@pytest.fixture
def catalog(tmp_path):
    with catalog_of(tmp_path / "catalog", DATED, PLAIN) as made:
        yield made


def test_a_record_gains_its_work_and_the_date_that_another_record_knows(catalog):
    plain = enriched(catalog)["plain"]
    assert links(plain) == [works(catalog)["plain"]]
    assert plain["758"]["a"] == "Austen, Jane, 1775-1817. Emma"
    assert lines(plain, "046") == ["1#$k1814$l1815$2edtf"]
    assert [field.tag for field in plain.fields] == [
        "001",
        "008",
        "046",
        "100",
        "245",
        "264",
        "949",
        "650",
        "758",
    ]


def test_a_record_that_has_the_date_keeps_its_own_field(catalog):
    assert lines(enriched(catalog)["dated"], "046") == ["##$k1814$l1815$2edtf"]


def test_a_terminus_ante_quem_is_not_an_ascertained_date(tmp_path):
    with catalog_of(tmp_path / "catalog", PLAIN) as catalog:
        assert lines(enriched(catalog)["plain"], "046") == []


def test_a_date_in_dispute_is_passed_on_only_when_a_cataloguer_has_chosen_it(tmp_path):
    rival = record("046 ## $k1790$2edtf", *AUSTEN, id="rival")
    with catalog_of(tmp_path / "catalog", DATED, PLAIN, rival) as catalog:
        assert lines(enriched(catalog)["plain"], "046") == []
        catalog.add_date(works(catalog)["plain"], "1814/1815", "creation", preferred=True)
        assert lines(enriched(catalog)["plain"], "046") == ["1#$k1814$l1815$2edtf"]
        assert lines(enriched(catalog)["rival"], "046") == ["##$k1790$2edtf", "1#$k1814$l1815$2edtf"]
        reload(catalog, tmp_path)
        assert reload(catalog, tmp_path).changed == 0


def test_nothing_else_changes(tmp_path):
    with sample_catalog(tmp_path / "catalog") as catalog:
        before, after = (pymarc.MARCReader(exported(catalog, "marc", enrich=each)) for each in (False, True))
        for old, new in zip(before, after, strict=True):
            kept = list(map(str, old.fields))
            added = [field.tag for field in new.fields if str(field) not in kept]
            assert [str(field) for field in new.fields if str(field) in kept] == kept
            assert set(added) <= {"046", "758"}
            assert added.count("758") == (old.leader[6] not in "zuvxy")


def test_enriching_reloading_and_enriching_again_adds_nothing(tmp_path):
    with sample_catalog(tmp_path / "catalog") as catalog:
        grouping, once = list(catalog.clusters()), exported(catalog, "marc", enrich=True)
        assert reload(catalog, tmp_path).changed > 0
        assert list(catalog.clusters()) == grouping
        assert exported(catalog, "marc", enrich=True) == once


def test_a_later_split_still_works_and_the_stale_link_is_replaced(catalog, tmp_path):
    reload(catalog, tmp_path)
    catalog.split("dated", "plain", level="work")
    now = works(catalog)
    assert now["dated"] != now["plain"]
    assert {number: links(each) for number, each in enriched(catalog).items()} == {n: [now[n]] for n in now}


def test_a_merge_is_not_frozen_into_the_records(tmp_path):
    with catalog_of(tmp_path / "first", PLAIN, record("245 10 $aWalden.", id="walden")) as first:
        first.merge("plain", "walden", level="work")
        (tmp_path / "enriched.mrc").write_bytes(exported(first, "marc", enrich=True))
    with Catalog(tmp_path / "second") as second:
        second.load(tmp_path / "enriched.mrc")
        assert len(set(works(second).values())) == 2


def test_a_link_under_an_earlier_base_is_replaced_and_other_links_stay(tmp_path):
    foreign = ["http://www.wikidata.org/entity/Q223880", "https://other.example/work/0123456789abcdef"]
    linked = record(*AUSTEN, *(f"758 ## $1{each}" for each in foreign), id="linked")
    with catalog_of(tmp_path / "catalog", linked) as catalog:
        reload(catalog, tmp_path)
        catalog.rebuild(base_uri="https://library.example/")
        assert links(enriched(catalog)["linked"]) == [*foreign, works(catalog)["linked"]]
