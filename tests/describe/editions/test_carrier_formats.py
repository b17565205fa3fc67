import pytest

from tests.catalogs import stated


@pytest.mark.parametrize(
    ("kind", "lines", "expected"),
    [
        ("jm", ["007 sd#fsngnnmmned"], ["CD"]),
        ("jm", ["007 sd#bsmennmplud"], ["LP"]),
        ("jm", ["300 ## $a1 sound disc :$banalog, 33 1/3 rpm ;$c12 in."], ["LP"]),
        ("im", ["300 ## $a6 audio discs :$bdigital ;$c4 3/4 in."], ["CD"]),
        ("jm", ["300 ## $a1 sound disc", "500 ## $aCompact disc."], ["CD"]),
        ("jm", ["300 ## $a1 sound disc", "500 ## $aAll the songs were issued before on an LP."], []),
        ("gm", ["007 vd#cvaizq", "007 vd#csaizq"], ["DVD", "Blu-ray"]),
        ("gm", ["300 ## $a1 videodisc", "538 ## $aBlu-ray; will not play on DVD players."], ["Blu-ray"]),
        ("gm", ["007 mr#baaadnnartnnac198607"], ["16 mm film"]),
        ("gm", ["300 ## $a4 film reels ;$c35 mm."], ["35 mm film"]),
        ("am", ["300 ## $a1 microfilm reel ;$c35 mm."], []),
    ],
)
def test_the_format_of_a_carrier(kind, lines, expected):
    assert stated("cat:carrierFormat", *lines, kind=kind) == expected
