import pytest

from frbr import Catalog
from tests.catalogs import stated, texts, tree_of, write
from tests.support import record

ADDRESS = "https://example.org/x"


@pytest.mark.parametrize(
    ("indicators", "label", "is_access"),
    [
        ("40", "", True),
        ("4#", "", False),
        ("40", "$yKlappentext", False),
        ("41", "$zTable des matières", False),
        ("40", "$3Forlagets beskrivelse (kort)", False),
        ("41", "$3Índice", False),
        ("4#", "$zTesto completo", True),
        ("4#", "$zLire en ligne", True),
        ("4#", "$zBlurb available online", False),
        ("42", "$zOnline exhibition", False),
        ("41", "$3Extraits", False),
        ("41", "$3Tables des matières", False),
        ("40", "$yBeskrivningen", False),
        ("42", "$3Volledige tekst", True),
        ("42", "$3Full text of a review", False),
        ("41", "$zContents and full text", True),
        ("40", "$3Discovery portal", True),
        ("40", "$zChoose the issue that you want from the list of contents", True),
        ("40", "$zFormerly at https://example.org/contents", True),
        ("40", "$yTidewater review, 1990-", True),
    ],
)
def test_a_links_label_comes_before_its_indicator(indicators, label, is_access):
    lines = ("245 04 $aThe Tidewater review.", f"856 {indicators} $u{ADDRESS}{label}")
    assert stated("cat:onlineAccess" if is_access else "cat:relatedLink", *lines) == [ADDRESS]


def test_a_link_in_a_holdings_record_belongs_to_the_manifestation(tmp_path):
    holdings = record("004 r1", f"856 4# $u{ADDRESS}", f"856 40 $u{ADDRESS}/c$3Cover", id="h1", kind="y ")
    with Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write(tmp_path / "in.mrk", record("245 00 $aFen notes"), holdings))
        manifestation = tree_of(catalog, "r1").root.children[0].children[0]
    assert texts(manifestation, "cat:onlineAccess") == [ADDRESS]
    assert texts(manifestation, "cat:relatedLink") == [f"{ADDRESS}/c"]
