"""The settings that a change may bring: the catalog's, its source's and its site's."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from hashlib import blake2b
from pathlib import Path

from frbr.errors import CatalogError, InputError
from frbr.loading.change import Change
from frbr.store import opac, sources
from frbr.store.ledger import column, set_meta
from frbr.store.settings import Settings

PathLike = str | os.PathLike[str]
DEFAULT_SOURCE = "local"
_LOGO_BYTES = 2**20
_IMAGES = {
    "image/png": rb"\x89PNG",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8",
    "image/webp": rb"(?s)RIFF....WEBP",
    "image/svg+xml": rb"(?s)(?:\xef\xbb\xbf)?\s*(?:<[?!].{0,4000}?)?<svg[\s>]",
}


@dataclass(frozen=True)
class Setup:
    """None leaves a setting as it is. `system` and `opac` are those of one source."""

    base_uri: str | None = None
    language: str | None = None
    item_fields: tuple[str, ...] | None = None
    mapping: str | None = None
    system: str | None = None
    opac: str | None = None
    site_name: str | None = None
    logo: str | None = None

    @classmethod
    def of(
        cls,
        base_uri: str | None,
        language: str | None,
        item_fields: Sequence[str] | None,
        mapping: PathLike | None,
        system: str | None,
        opac: str | None,
        site_name: str | None,
        logo: PathLike | None,
    ) -> Setup:
        tags = None if item_fields is None else tuple(item_fields)
        folder, image = (None if each is None else os.fspath(each) for each in (mapping, logo))
        return cls(base_uri, language, tags, folder, system, opac, site_name, image)

    def over(self, earlier: Setup) -> Setup:
        return replace(earlier, **{name: value for name, value in asdict(self).items() if value is not None})

    def anchored(self) -> Setup:
        """For use later, from another working directory."""
        mapping, logo = (each and str(Path(each).absolute()) for each in (self.mapping, self.logo))
        return replace(self, mapping=mapping, logo=logo)

    def checked(self, settings: Settings, source: str) -> Settings:
        """The settings as they would be. Raises if anything here is wrong."""
        mapping = None if self.mapping is None else Path(self.mapping)
        # The source's former system may be one that only the former mapping had.
        if self.system and mapping:
            settings = settings.with_system(source, "none")
        settings = settings.changed(self.base_uri, self.language, self.item_fields, mapping)
        settings = settings.with_system(source, self.system)
        if self.opac:
            opac.check(self.opac, settings.rules.systems.by_source.get(source))
        if self.site_name and not self.site_name.isprintable():
            raise CatalogError(f"{self.site_name!r} cannot be the name of the site")
        if self.logo:
            _logo(Path(self.logo))
        return settings

    def apply(self, change: Change, source: str) -> list[str]:
        """Before any record is taken in. Returns advice."""
        db, earlier = change.db, change.settings.systems.get(source)
        change.settings = self.checked(change.settings, source)
        if self.opac is not None:
            sources.set_source(db, source, replace(sources.source(db, source), opac=self.opac))
        if self.site_name is not None:
            sources.set_site(db, replace(sources.site(db), name=self.site_name.strip() or sources.Site.name))
        if self.logo is not None:
            image, media_type = _logo(Path(self.logo)) if self.logo else (b"", "")
            version = blake2b(image, digest_size=6).hexdigest()
            sources.set_site(db, replace(sources.site(db), logo_type=media_type, logo_version=version))
            set_meta(db, "logo", image)
        if not (self.system or self.opac) or not (
            system := change.settings.rules.systems.by_source.get(source)
        ):
            return []
        advice = [f"{system.row.caution}."] if system.row.caution and system.name != earlier else []
        return advice + [
            f"Links to {system.name.capitalize()} need {name} in the --opac address, as in ?{name}=..."
            for name in system.row.opac_needs
            if self.opac and "{" not in self.opac and f"{name}=" not in self.opac
        ]

    def apply_to_stored(self, change: Change, source: str | None) -> list[str]:
        """Without records to say which source is meant, it is the one named, or the only one."""
        if self.system is not None or self.opac is not None:
            known = {*column(change.db, "SELECT DISTINCT source FROM record"), *sources.sources(change.db)}
            known |= change.settings.systems.keys()
            source = next(iter(known)) if source is None and len(known) == 1 else source
            if source not in known:
                raise CatalogError(
                    f"name the source with --source; the catalog has {', '.join(sorted(known)) or 'none'}"
                )
        return self.apply(change, source or DEFAULT_SOURCE)


def check_source(name: str) -> None:
    if not name.strip() or not name.isprintable():
        raise InputError(f"{name!r} cannot be the name of a source")


def _logo(path: Path) -> tuple[bytes, str]:
    try:
        with path.open("rb") as file:
            image = file.read(_LOGO_BYTES + 1)
    except OSError as error:
        raise CatalogError(f"{path}: the logo cannot be read: {error.strerror}") from None
    media_type = next((name for name, opening in _IMAGES.items() if re.match(opening, image)), "")
    if not media_type or len(image) > _LOGO_BYTES:
        raise CatalogError(f"{path}: a logo must be a PNG, JPEG, GIF, WebP or SVG file of at most 1 MB")
    return image, media_type
