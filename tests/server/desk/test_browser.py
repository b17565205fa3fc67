"""The desk in Chromium. Each result is then sought on the public page, after a reload of the records."""

import re
import socket

import pytest
from fastapi.testclient import TestClient
from playwright.sync_api import expect

from frbr.server.app import create_app
from frbr.server.desk.app import create_desk
from frbr.server.desk.guard import Token
from frbr.store.lock import writer_lock
from tests.browser import chromium, needs_chromium, serious_violations, watched_page
from tests.catalogs import book, tree_of, works, write
from tests.desk import VERNE, groups, reload, verne
from tests.loopback import serving

pytestmark = needs_chromium
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def catalog(tmp_path):
    with verne(tmp_path) as catalog:
        yield catalog


@pytest.fixture
def page(browser, catalog):
    token = Token("cataloguer-17")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        base = f"http://127.0.0.1:{listener.getsockname()[1]}"
        with serving(create_desk(catalog, token), listener), watched_page(browser, base) as page:
            page.goto(token.link(base))
            yield page


def path(catalog, number):
    return "/work/" + works(catalog)[number][-16:]


def public_page(catalog, number):
    client = TestClient(create_app(catalog), headers={"Accept": "text/html"})
    text = client.get(path(catalog, number) + "?open=all").text
    assert "cataloguer-17" not in text and "staff only" not in text
    return text


def answer(page, kind, *keys):
    expect(page.locator("#case .kind")).to_have_text(kind)
    for key in keys:
        page.keyboard.press(key)


def settled(page):
    expect(page.locator("#desk-status")).to_have_text("Up to date")


def tool(page, name):
    page.locator(".desk-tools .tabs").get_by_role("button", name=name, exact=True).click()
    expect(page.locator("#desk-tool")).to_be_visible()
    return page.locator("#desk-tool")


def choose(panel, label, words, name):
    panel.get_by_label(label).fill(words)
    expect(panel.locator(".found")).to_have_attribute("data-q", words)
    panel.locator(".found label").filter(has_text=name).first.click()


def confirm(page, effect):
    expect(page.get_by_role("dialog")).to_contain_text(effect)
    page.get_by_role("dialog").get_by_label("Why").fill("staff only")
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_cases_are_settled_by_keyboard(page, catalog):
    translation = "Translation with no original"
    page.goto("/desk?kind=no-original")
    answer(page, translation, *"fstrogoff", "Enter")
    expect(page.get_by_role("radio", name="Michel Strogoff")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator(".comparison thead")).to_contain_text("Michel Strogoff")
    key = page.locator("[data-candidate]").filter(has_text="Voyage au centre").get_attribute("data-key")
    answer(page, translation, key)
    expect(page.locator(".comparison thead")).to_contain_text("Voyage au centre de la terre")
    expect(page.locator("button.same")).to_contain_text("2 editions move")
    page.keyboard.press("w")
    page.keyboard.type("staff only")
    answer(page, translation, "Enter", "s")
    settled(page)
    page.goto("/desk?kind=one-link")
    expect(page.locator("tr.same").first).to_be_visible()
    answer(page, "Held by one link", "m")
    expect(page.locator(".marc").first).to_contain_text("verne-round-1876")
    answer(page, "Held by one link", "d", "u")
    answer(page, "Held by one link", "a")
    settled(page)
    page.goto("/desk?kind=doubtful-merge")
    answer(page, "Doubtful merge", "n")
    expect(page.get_by_role("heading", name="No case is waiting")).to_be_visible()
    settled(page)
    reload(catalog)
    assert "A journey to the centre of the earth" in public_page(catalog, "verne-voyage-1864")
    assert "Round the moon" not in public_page(catalog, "verne-lune-1865")
    assert groups(catalog, "round") == "round-1876 round-1886 round-1958"
    assert [each.kind for each in catalog.review(unsure=True)] == ["doubtful-merge"]
    page.goto("/desk/corrections")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download as CSV").click()
    assert "verne-round-1876" in download.value.path().read_text("utf-8-sig")


def test_editions_are_moved_and_works_merged_and_that_is_undone(page, catalog):
    page.goto(path(catalog, "verne-lune-1865"))
    panel = tool(page, "Move editions")
    expect(panel.locator(".weakest")).to_contain_text("One link holds 2 records")
    panel.locator(".weakest").get_by_role("button", name="Tick these 2").click()
    panel.get_by_role("checkbox", name="1876").check()
    choose(panel, "Or to another work", "autour", "Autour de la lune")
    panel.get_by_role("button", name="To the chosen work").click()
    confirm(page, "3 editions move to “Verne, Jules, 1828-1905. Autour de la lune”; 3 editions stay.")
    old = path(catalog, "sever")
    page.goto(old)
    choose(tool(page, "Merge"), "Find it", "strogoff", "Michel Strogoff")
    page.keyboard.press("Enter")
    confirm(page, "The address of this work will redirect.")
    expect(page.locator("h1")).to_have_text("Michel Strogoff")
    reload(catalog)
    assert "Round the moon" in public_page(catalog, "verne-autour-1870")
    assert "Round the moon" not in public_page(catalog, "verne-lune-1865")
    assert "Sever protiv iuga" in public_page(catalog, "strogoff")
    page.goto("/desk/history")
    latest = page.locator(".history li").first
    expect(latest).to_contain_text(re.compile("Merged.*staff only.*cataloguer-17", re.S))
    with page.expect_navigation():
        latest.get_by_role("button", name="Undo").click()
    expect(latest).to_contain_text("Undid: Merged")
    reload(catalog)
    assert "Sever protiv iuga" not in public_page(catalog, "strogoff")
    assert path(catalog, "sever") == old


def test_a_work_is_described_and_agents_and_expressions_are_merged(page, catalog):
    page.goto(path(catalog, "strogoff"))
    panel = tool(page, "Dates")
    panel.get_by_label("Date", exact=True).fill("ca. 1875")
    panel.get_by_label("Make it the preferred date").check()
    panel.get_by_role("button", name="Add date").click()
    confirm(page, "This reads as about 1875")
    tool(page, "Title").get_by_label("title").fill("Strogoff <b>&")
    page.keyboard.press("Enter")
    confirm(page, "will be called “Strogoff <b>&”")
    tool(page, "Summary").get_by_label("Un courrier").check()
    page.keyboard.press("Enter")
    confirm(page, "Un courrier du tsar.")
    choose(panel := tool(page, "Relate"), "The other work", "sever", "Sever")
    panel.get_by_label("Relationship").select_option("Sequel to")
    panel.get_by_role("button", name="Add relationship").click()
    confirm(page, "under “Sequel to”")
    page.goto(path(catalog, "verne-lune-1865"))
    expressions = len(tree_of(catalog, "verne-lune-1865").root.children)
    tool(page, "Merge").get_by_role("button", name="Merge expressions").click()
    confirm(page, "will redirect")
    page.goto("/" + tree_of(catalog, "sever").identifier.creator_path)
    choose(panel := tool(page, "Merge"), "Find it", "verne", "Verne, Jules")
    panel.get_by_role("button", name="Merge agents").click()
    confirm(page, "become one agent")
    reload(catalog)
    text = public_page(catalog, "strogoff")
    assert re.search(r'class="summary"[^>]*>Un courrier du tsar', text)
    assert all(
        each in text for each in ("Strogoff &lt;b&gt;&amp;", "about 1875", "Sequel to", "Sever protiv iuga")
    )
    assert "Verne, Jules, 1828-1905" in public_page(catalog, "sever")
    assert len(tree_of(catalog, "verne-lune-1865").root.children) == expressions - 1


def test_answers_wait_for_a_load_and_a_case_that_it_changed_is_shown_again(page, catalog, tmp_path):
    page.goto("/desk?kind=one-link")
    answer(page, "Held by one link")
    catalog.load(write(tmp_path / "new.mrk", book(VERNE, "Round the moon", id="round-1999")))
    with writer_lock(catalog.directory):
        page.keyboard.press("d")
        expect(page.locator("#desk-status")).to_have_text("1 saved, waiting: a load is running")
    expect(page.locator("#case")).to_contain_text("that answer was not applied")
    assert catalog.decisions() == []
    answer(page, "Held by one link", "d")
    settled(page)
    assert "round-1999 round-1886 round-1958" in groups(catalog, "round").split("|")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 360)])
def test_axe_finds_nothing_serious_and_nothing_overflows(page, catalog, scheme, width):
    def check(where):
        assert not serious_violations(page), where
        assert page.evaluate("document.documentElement.scrollWidth") <= width, where

    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 800})
    page.goto("/desk?kind=one-link")
    answer(page, "Held by one link", "a")
    settled(page)
    for address in ("/desk", "/desk/history", "/desk/corrections"):
        page.goto(address)
        check(address)
    page.goto(path(catalog, "verne-tour-1873"))
    for name in ("Move editions", "Merge", "Dates", "Summary", "Relate", "Title"):
        tool(page, name)
        check(name)
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_be_visible()
    check("preview")
