"""What real servers are known to do, each from a script."""

import logging
import threading
import traceback

import pytest

from frbr import Catalog, CatalogBusyError, CatalogError, HarvestError, InputError, MappingError
from frbr.harvest import client
from frbr.harvest.address import Address
from frbr.harvest.answers import read_answer
from tests.catalogs import book, works
from tests.harvest.repositories import Reply, Script, entry, envelope, error, lists, page, serving
from tests.loopback import bystander

KEY = "eyJzIjoic2VjcmV0+/w=="
QUIET = error("noRecordsMatch", date="2024-05-07T00:30:00Z")


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    pauses = []
    monkeypatch.setattr(client, "sleep", pauses.append)
    return pauses


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "catalog") as catalog:
        yield catalog


@pytest.fixture(scope="module")
def harvested(tmp_path_factory):
    """A catalog with one record, whose next harvests all fail."""
    script = Script(page(1))
    with Catalog(tmp_path_factory.mktemp("harvested")) as catalog, serving(script) as (address, asked):
        catalog.harvest(f"{address}/oai")
        yield catalog, script, asked


def hanging():
    threading.Event().wait(1)
    yield ""


def dripping():
    for _ in range(50):
        threading.Event().wait(0.02)
        yield " "


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ([page(2, token="a")], "repeats a resumption token"),
        ([page(2, token="a"), page(3, token="b"), page(2, token="a")], "repeats a resumption token"),
        ([page(2, token="a"), page(2, token="b")], "bring nothing new"),
        ([page(token="a")], "repeats a resumption token"),
        ([page(2, token="a"), error("badResumptionToken")] * 2, "refuses its own resumption tokens"),
        ([Reply(error("badArgument", "No such set"), 422)], "badArgument: No such set"),
        ([Reply(error("serviceUnavailable", "It is disabled"), 503)], "serviceUnavailable: It is disabled"),
        (["<!DOCTYPE html><title>Sign in</title>"], "an HTML page “Sign in”, not OAI-PMH"),
        ([Reply("", 403)], "HTTP 403.*API key"),
        ([Reply("Oops", 500)], "HTTP 500.*again and again"),
        ([Reply("", 503, {"Retry-After": "86400"})], "a wait of 86,400 seconds"),
        ([Reply("", 429, {"Retry-After": "1"})], "HTTP 429.*again and again"),
        ([page(2)[:-30]], "breaks off"),
        ([envelope("")], "neither ListRecords nor an error"),
        ([envelope("<ListRecords><open></ListRecords>")], "not well formed"),
        ([Reply(hanging)], "timed out"),
        ([Reply(dripping)], "timed out"),
        ([Reply(lambda: [page(2)[:300], *[" " * 2**16] * 99])], "too large"),
        ([Reply("", 302, {"Location": "/oai?verb=ListRecords"})], "redirects again and again"),
    ],
)
def test_a_fault_is_named_and_neither_records_nor_the_date_change(harvested, monkeypatch, answers, message):
    catalog, script, asked = harvested
    monkeypatch.setattr(client, "ANSWER_BYTES", 2**20)
    script.lists = list(answers)
    asked.clear()
    with pytest.raises(HarvestError, match=message):
        catalog.harvest(timeout=0.4 if message == "timed out" else 30)
    assert lists(asked)[0] == {"metadataPrefix": "marc21", "from": "2024-05-05T23:30:00Z"}
    assert list(works(catalog)) == ["1"]


def test_an_error_in_the_protocols_terms_is_not_retried_and_leaves_no_catalog(catalog, pauses):
    refusal = Reply(error("serviceUnavailable"), 503)
    with serving(lambda _: refusal) as (address, asked), pytest.raises(HarvestError):
        catalog.harvest(address)
    assert (len(asked), pauses, catalog.directory.exists()) == (1, [], False)


def test_retry_after_is_honoured_in_seconds_and_as_a_date(catalog, pauses):
    answers = [
        Reply("", 503, {"Retry-After": "7"}),
        Reply(error("busy"), 503, {"Retry-After": "Thu, 01 Jan 2015 00:00:00 GMT"}),
        Reply("<html>Bad gateway", 502),
        page(1)[:200],
        page(1),
    ]
    with serving(Script(*answers)) as (address, _):
        assert catalog.harvest(address).added == 1
    assert pauses == [7, 0, 1, 2]


def test_odd_pages_are_read_to_the_end(catalog):
    token = "marc21/50/2024-01-01T00:00:00Z//@a+b=&amp;c"
    unparsed = entry("KOHA:9", '<record xmlns="http://www.loc.gov/MARC21/slim"/>')
    answers = [
        "Warning: in a script\n"
        + page(1, token=f"\n  {token}\n", request="a&b\x02").replace("Title", "Ti\x0btle"),
        page(token="same"),
        page(
            2,
            unparsed.replace("</metadata>", "</metadata><about><error>Unparsable</error></about>"),
            token="same",
        ),
        page(3, token="same") + "<record>junk</record><resumptionToken>junk</resumptionToken>",
        page(4, token=""),
    ]
    with serving(Script(*answers)) as (address, asked):
        report = catalog.harvest(address)
    assert sorted(works(catalog)) == ["1", "2", "3", "4"]
    assert (report.rejected, report.first_rejection.startswith("KOHA:9: ")) == (1, True)
    assert lists(asked)[1] == {"resumptionToken": token.replace("&amp;", "&")}


def test_the_text_of_a_record_cannot_pass_for_the_envelope():
    text = "<![CDATA[<error code='x'/><resumptionToken>evil</resumptionToken>]]>"
    answer = read_answer(page(1).replace("Title 1", text).encode())
    assert (answer.token, answer.errors) == ("", {})


@pytest.mark.parametrize(
    ("granularity", "answers", "limits"),
    [
        ("YYYY-MM-DD", [QUIET], ["2024-05-05", "2024-05-06"]),
        ("YYYY-MM-DDThh:mm:ss", [Reply(QUIET, 404)], ["2024-05-05", "2024-05-06"]),
        (
            "YYYY-MM-DDThh:mm:ssZ",
            [error("badArgument"), QUIET],
            ["2024-05-05T23:30:00Z", "2024-05-05", "2024-05-06T23:30:00Z"],
        ),
    ],
)
def test_dates_are_the_servers_own_and_overlap(catalog, granularity, answers, limits):
    script = Script(
        page(1, token="a"), page(2, date="2024-05-06T09:00:00Z"), *answers, granularity=granularity
    )
    with serving(script) as (address, asked):
        catalog.harvest(address)
        assert catalog.harvest().read == catalog.harvest().read == 0
    assert [each["from"] for each in lists(asked)[2:]] == limits


@pytest.mark.parametrize(
    ("offered", "system", "chosen"),
    [
        (("oai_dc", "marcxml", "marc21"), None, "marc21"),
        (("unimarc", "oai_dc", "ours"), None, "ours"),
        (("marc21", "marc21_withholdings"), "folio", "marc21_withholdings"),
    ],
)
def test_the_marc_prefix_is_chosen(catalog, offered, system, chosen):
    with serving(Script(error("badVerb"), prefixes=offered)) as (address, asked), pytest.raises(HarvestError):
        catalog.harvest(address, system=system)
    assert lists(asked) == [{"metadataPrefix": chosen}]


def test_a_repository_without_marc_is_refused_at_its_first_page(catalog):
    dublin_core = [entry(f"oai:x:{n}", "<dc><title>Tides</title></dc>") for n in "12"]
    with serving(Script(page(*dublin_core, token="a"), prefixes=("oai_dc", "unimarc"))) as (address, asked):
        with pytest.raises(HarvestError, match="no MARC 21, only oai_dc, unimarc"):
            catalog.harvest(address)
        with pytest.raises(HarvestError, match="no MARC 21 as oai_dc"):
            catalog.harvest(f"{address}/?verb=ListRecords&metadataPrefix=oai_dc&set=s")
    assert lists(asked) == [{"metadataPrefix": "oai_dc", "set": "s"}]


def test_what_was_asked_is_checked_before_anything_is_fetched(catalog, tmp_path):
    (tmp_path / "thesis.doc").write_text("")
    with bystander() as (address, heard):
        with pytest.raises(MappingError, match="choose from koha"):
            catalog.harvest(address, system="kooha")
        with pytest.raises(CatalogError, match="not a catalog, and not empty"):
            Catalog(tmp_path).harvest(address)
    with pytest.raises(HarvestError, match="as a URL"):
        catalog.harvest("opac.example.org/oai")
    with pytest.raises(HarvestError, match="no source has an OAI-PMH address"):
        catalog.harvest()
    assert (heard, [each.name for each in tmp_path.iterdir()]) == ([], ["thesis.doc"])


def test_an_interrupted_first_harvest_goes_on_with_its_settings(catalog):
    def interrupt(stage, done, total):
        with pytest.raises(CatalogBusyError):
            Catalog(catalog.directory).harvest()
        if done == 2:
            raise KeyboardInterrupt

    script = Script(
        page(1, token="a"), page(2, token="b"), Reply("", 403), page(3, date="2024-06-01T00:00:00Z"), QUIET
    )
    with serving(script) as (address, asked):
        with pytest.raises(KeyboardInterrupt):
            catalog.harvest(address, base_uri="https://library.example/", progress=interrupt)
        with pytest.raises(HarvestError, match="goes on from the 2 fetched"):
            catalog.harvest(address)
        assert catalog.harvest().added == 3
        catalog.harvest()
    assert [each.get("resumptionToken") for each in lists(asked)] == [None, "a", "b", "b", None]
    assert lists(asked)[-1]["from"] == "2024-05-05T23:30:00Z"
    assert works(catalog)["1"].startswith("https://library.example/")


@pytest.mark.parametrize(
    ("failures", "refusal"), [(1, [Reply(error("badResumptionToken"), 400)]), (1, [QUIET]), (4, [])]
)
def test_an_expired_token_begins_the_list_again(catalog, failures, refusal):
    script = Script(page(1, token="a"), *[Reply("", 400)] * failures, *refusal, page(2, 3))
    with serving(script) as (address, _):
        for _ in range(failures):
            with pytest.raises(HarvestError):
                catalog.harvest(address)
        catalog.harvest()
    assert sorted(works(catalog)) == ["2", "3"]


def test_pages_whose_load_failed_are_loaded_without_fetching_them_again(catalog):
    def fail(stage, done, total):
        if stage == "Finishing":
            raise KeyboardInterrupt

    with serving(Script(page(1), page(2, date="2024-06-01T00:00:00Z"))) as (address, asked):
        catalog.harvest(address)
        with pytest.raises(KeyboardInterrupt):
            catalog.harvest(progress=fail)
        assert list(works(catalog)) == ["1"]
        assert catalog.harvest().added == 1
    assert len(lists(asked)) == 2


@pytest.mark.parametrize(
    ("system", "answers", "doubt"),
    [
        ("folio", [page(2)[:99], page(3)], "asked for twice"),
        (None, [QUIET], "ended after 1 of 3"),
    ],
)
def test_the_date_stays_if_a_page_may_have_been_skipped(catalog, system, answers, doubt):
    with serving(Script(*[page(1, token="a", size=3), *answers] * 2)) as (address, asked):
        assert doubt in catalog.harvest(address, system=system).advice[-1]
        with pytest.raises(InputError, match=doubt):
            catalog.harvest(full=True, most_removed=100)
        catalog.harvest()
    assert not any("from" in each for each in lists(asked))


def test_a_token_answered_by_no_records_ends_the_list_and_a_broken_record_stops_only_a_full_one(catalog):
    broken = page(entry("oai:x:1", "<record><leader>00000nam a2200000   4500</leader></record>"))
    with serving(Script(page(1, token="a"), QUIET, broken)) as (address, _):
        assert catalog.harvest(address).advice == ()
        assert catalog.harvest().rejected == 1
        with pytest.raises(InputError, match="undamaged"):
            catalog.harvest(full=True, most_removed=100)
    assert list(works(catalog)) == ["1"]


@pytest.mark.parametrize("form", ["{}/oai?apikey={key}", "{}/oai/{key}"])
def test_a_key_is_sent_but_never_shown_nor_taken_to_another_server(catalog, caplog, form):
    caplog.set_level(logging.INFO)
    key = KEY.replace("+/", "%2B%2F")
    with bystander() as (elsewhere, heard):
        answers = [
            Reply(error("badArgument", f"Bad key {KEY} in {key}"), 400),
            f"<html><title>No {key}</title>",
            Reply("", 302, {"Location": form.format(elsewhere.rstrip("/"), key=key)}),
            Reply(
                "", 301, {"Location": form.format("/moved", key=key) + "?&"["?" in form] + "verb=ListRecords"}
            ),
            page(entry("oai:x:1", book("", "Tides")), entry("oai:x:2", "<record/>"), request=KEY),
        ]
        with serving(Script(*answers)) as (address, asked):
            url, said = form.format(address, key=key), ""
            for _ in range(3):
                with pytest.raises(HarvestError) as raised:
                    catalog.harvest(url)
                said += "".join(traceback.format_exception(raised.value))
            said += repr([catalog.harvest(url), *catalog.problems(warnings=True)])
    assert "which is not followed" in said and "HTTP Request" in caplog.text
    assert KEY[:16] not in said + caplog.text
    assert heard == []
    assert all(KEY[:16] in str(each) for each in asked) and asked[-1]["path"].startswith("/moved")


def test_a_redirect_is_followed_only_where_it_is_safe():
    def follows(old, new):
        address = Address(old)
        return address.may_follow(address.url, Address(new).url)

    assert follows("http://a.example/oai", "https://b.example/oai")
    assert follows("http://a.example/oai?apikey=k", "https://a.example/oai?apikey=k")
    assert not follows("https://a.example/oai", "http://a.example/oai")
    assert not follows("https://name:word@a.example/oai", "https://b.example/oai")
    assert not follows("https://a.example/oai/k", "https://a.example:8443/oai/k")
