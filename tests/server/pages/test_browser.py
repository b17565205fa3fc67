"""Yee's examples (section 15), walked in Chromium on the sample."""

import re

import pytest
from playwright.sync_api import expect

from frbr.server.pages.tree import branches
from tests.browser import chromium, needs_chromium, serious_violations, watched_page
from tests.loopback import served_sample

pytestmark = needs_chromium


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    with served_sample(tmp_path_factory.mktemp("catalog")) as (_, base):
        yield base


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, base):
    with watched_page(browser, base) as page:
        yield page


def find(page, words, title):
    page.goto("/")
    page.get_by_label("Search the catalog").fill(words)
    page.get_by_label("Search the catalog").press("Enter")
    page.locator(".works").get_by_role("link", name=title).first.click()
    expect(page.locator("h1")).to_contain_text(title)


def lines(page, level):
    return page.locator(f"li.{level} > details > summary:visible")


def choose(page, level, text):
    lines(page, level).filter(has_text=text).first.click()


def section(page, name):
    return page.get_by_role("region", name=name)


@pytest.mark.parametrize("on_demand", [False, True])
def test_example_1_a_novel_from_its_languages_down_to_a_reel_of_microfilm(page, monkeypatch, on_demand):
    if on_demand:
        monkeypatch.setattr(branches, "SMALL_TREE", 0)
    find(page, "smollett humphry clinker", "The expedition of Humphry Clinker")
    expect(lines(page, "group")).to_contain_text(["English", "French", "German", "Hungarian", "Russian"])
    expect(lines(page, "expression")).to_contain_text(["1771", "1831", re.compile("1895.*Saintsbury", re.S)])
    expect(page.locator(".tag.warning:visible")).to_have_text("Abridged edition")
    expect(section(page, "Works about this work")).to_contain_text("Luxury")
    choose(page, "expression", "1771")
    choose(page, "title-manifestation", "1902")
    expect(lines(page, "manifestation")).to_have_count(4)
    choose(page, "manifestation", "microfilm")
    expect(lines(page, "item")).to_contain_text("Reel 1902")
    page.get_by_text("MARC record clinker-1902-microfilm").click()
    expect(page.locator(".reasons")).to_contain_text("Same work as")
    expect(page.locator(".marc")).to_contain_text("[microform]")


def test_example_3_a_novel_a_play_and_three_films(page):
    page.goto("/browse/works?q=tess+storm")
    expect(page.locator(".entries li")).to_contain_text(["Hughes", "1914", "1922", "1932", "White"])
    page.get_by_role("link", name="Film : 1932").click()
    expect(section(page, "Description")).to_contain_text("Santell")
    related = section(page, "Related works")
    expect(related).to_contain_text("Hughes")
    related.get_by_role("listitem").filter(has_text="White").get_by_role("link").click()
    expect(related).to_contain_text("Dramatized as")
    expect(related.get_by_role("link", name="Film")).to_have_count(3)


def test_example_5_a_symphony_as_scores_and_performances(page):
    find(page, "beethoven c minor", "Symphonies, no. 5")
    expect(lines(page, "group")).to_contain_text(["Scores", "Performances"])
    page.get_by_role("link", name="Collapse all").click()
    choose(page, "group", "Performances")
    expect(lines(page, "expression")).to_contain_text(["Nikisch", "Kleiber", "Neumann"])
    find(page, "beethoven neumann", "Symphonies, no. 5")
    expect(lines(page, "manifestation").filter(has_text="Match")).to_have_count(2)
    expect(lines(page, "expression")).to_have_count(3)


def test_example_6_a_serial_under_its_latest_title_with_the_earlier_ones(page):
    find(page, "american society information science journal", "Information Science and Technology")
    expect(lines(page, "serial-title")).to_contain_text(["2001–", "1970–2000", "1950–1969", "1938–1942"])
    expect(page.get_by_role("img", name="Titles over time")).to_contain_text("American documentation")
    expect(lines(page, "manifestation")).to_contain_text(["2001–", "2001–"])
    choose(page, "serial-title", "American documentation")
    expect(lines(page, "manifestation").filter(has_text="1950–1969")).to_have_count(3)


def test_example_7_an_album_under_two_title_pages_and_a_song_in_it(page):
    find(page, "monk standards", "Standards")
    expect(lines(page, "title-manifestation")).to_contain_text(["Thelonious Monk", "Thelonius [sic] Monk"])
    page.get_by_role("link", name="Expand all").click()
    expect(lines(page, "manifestation")).to_have_count(4)
    section(page, "Parts").get_by_role("link", name="Tea for two").click()
    page.get_by_role("link", name="Expand all").click()
    expect(lines(page, "manifestation").filter(has_text="In: Standards").first).to_be_visible()


def test_a_suggestion_and_a_branch_are_reached_by_keyboard(page):
    page.goto("/")
    page.get_by_label("Search the catalog").press_sequentially("smollett hump")
    expect(page.get_by_role("option").first).to_contain_text("Humphry Clinker")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    lines(page, "group").filter(has_text="German").press("Enter")
    expect(lines(page, "manifestation")).to_contain_text(["1772", "1785"])


def test_more_of_a_long_list_loads_in_place(page, monkeypatch):
    monkeypatch.setattr(branches, "PAGE", 3)
    find(page, "smollett humphry clinker", "The expedition of Humphry Clinker")
    for shown in (3, 6):
        expect(lines(page, "expression")).to_have_count(shown)
        page.get_by_role("link", name="Show more").first.click()
    expect(lines(page, "expression")).to_have_count(7)
    expect(page.locator("li.turn:visible")).to_have_count(0)


def test_without_javascript_a_branch_that_is_not_loaded_is_a_link(browser, base, monkeypatch):
    monkeypatch.setattr(branches, "SMALL_TREE", 0)
    with browser.new_context(base_url=base, java_script_enabled=False) as context:
        page = context.new_page()
        find(page, "smollett humphry clinker", "The expedition of Humphry Clinker")
        choose(page, "group", "German")
        page.get_by_role("link", name="Open this branch").click()
        expect(lines(page, "manifestation")).to_contain_text(["1772", "1785"])


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_axe_finds_nothing_serious_and_no_page_scrolls_sideways(page, width, scheme):
    def path(text, kind="work"):
        return next(s["path"] for s in page.request.get(f"/api/suggest?q={text}").json() if s["kind"] == kind)

    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    addresses = [
        "",
        "search?q=smollett",
        "search?online=yes&start=1700",
        "search?q=humfry",
        "browse/creators",
    ]
    addresses += [f"{path('humphry')}?q=microfilm", path("jasist"), path("smollett", "person")]
    addresses += [path("picaresque", "genre"), "preferences", "sparql"]
    page.goto(path("midaq"))
    addresses.append(page.locator(".record a").first.get_attribute("href"))
    for address in addresses:
        page.goto(address or "/")
        assert not serious_violations(page), address
        assert page.evaluate("document.documentElement.scrollWidth") <= width, address
