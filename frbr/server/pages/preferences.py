"""The page on which a reader chooses the language and script of headings (Yee 12)."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING
from urllib.parse import quote

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from frbr.errors import QueryError
from frbr.search.browse import heading_languages
from frbr.server.negotiation import root_of
from frbr.server.pages.reader import COOKIE
from frbr.server.pages.templating import render
from frbr.store.view import View

if TYPE_CHECKING:
    from frbr.store.stored import StoredCatalog

_OUR_PAGE = re.compile(r"/(?:[a-z-]+(?:/[0-9a-z]+)?)?")
_YEAR = 365 * 24 * 3600
_SCRIPTS = {
    "Arab": "Arabic", "Armn": "Armenian", "Beng": "Bengali", "Cyrl": "Cyrillic", "Deva": "Devanagari",
    "Ethi": "Ethiopic", "Geor": "Georgian", "Grek": "Greek", "Hani": "Han", "Hebr": "Hebrew",
    "Jpan": "Japanese", "Kore": "Korean", "Taml": "Tamil", "Tibt": "Tibetan",
}  # fmt: skip


def router(catalog: StoredCatalog) -> APIRouter:
    routes = APIRouter(include_in_schema=False)

    @routes.get("/preferences")
    def preferences(request: Request, headings: str | None = None, back: str = "/") -> Response:
        back = back if _OUR_PAGE.fullmatch(back) else "/"
        with catalog.view() as view:
            choices = _choices(view)
        if headings is None:
            chosen = request.cookies.get(COOKIE, "")
            return render(request, "preferences.html", choices=choices, chosen=chosen, back=back)
        if headings and headings not in choices:
            raise QueryError("The catalog has no headings in that language or script.")
        root = quote(root_of(request))
        response = RedirectResponse(root + back, 303, {"Cache-Control": "no-store"})
        response.set_cookie(COOKIE, headings, _YEAR if headings else 0, path=root or "/", httponly=True)
        return response

    return routes


def _choices(view: View) -> dict[str, str]:
    """Only those that would change some heading."""
    names = {
        each.tag: view.rules.languages.plain(each.name) for each in view.rules.languages.languages.values()
    }
    tags, found = heading_languages(view), {}
    for tag in tags:
        language, _, script = tag.partition("-")
        name, written = names.get(language, language), f"{_SCRIPTS.get(script, script)} script"
        if language == "und":
            found[tag] = f"{written}, any language"
        elif script:
            found[tag] = f"{name}, in {written}"
        else:
            found[tag] = f"{name}, romanized" if any(each.startswith(f"{tag}-") for each in tags) else name
    return dict(sorted(found.items(), key=lambda pair: pair[1]))
