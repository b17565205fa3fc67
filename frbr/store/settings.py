"""A catalog's settings, which are kept in its ledger."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from hashlib import blake2b
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from frbr.errors import CatalogError, MappingError
from frbr.text import iri

if TYPE_CHECKING:
    from frbr.describe.rules import Rules

_DERIVING_PACKAGES = ("dates", "describe", "grouping", "graph", "index", "mapping")
_DERIVING_MODULES = ("text.py", "loading/batches.py")


@dataclass(frozen=True)
class Settings:
    base_uri: str = "http://127.0.0.1:8000/"
    language: str = "eng"
    item_fields: tuple[str, ...] = ()
    mapping: dict[str, str] = field(default_factory=dict)  # a library's overriding tables, by file name
    systems: dict[str, str] = field(default_factory=dict)  # by source

    def changed(
        self,
        base_uri: str | None = None,
        language: str | None = None,
        item_fields: tuple[str, ...] | None = None,
        mapping: Path | None = None,
    ) -> Settings:
        """These settings with the given ones replaced, all checked."""
        settings = replace(
            self,
            base_uri=self.base_uri if base_uri is None else _base(base_uri),
            language=self.language if language is None else language,
            item_fields=self.item_fields if item_fields is None else item_fields,
            mapping=self.mapping if mapping is None else _overrides(mapping),
        )
        if settings != self:
            from frbr.graph.profiles.tables import check_profiles

            rules = settings.rules
            if settings.mapping:
                check_profiles(rules.tables)
        return settings

    def with_system(self, source: str, system: str | None) -> Settings:
        """None leaves the source's system as it is, and "none" takes it away."""
        if system is None:
            return self
        systems = {**self.systems, source: system.strip().lower()}
        settings = replace(self, systems={each: name for each, name in systems.items() if name != "none"})
        settings.rules  # noqa: B018 - refuses an unknown system
        return settings

    def encode(self) -> bytes:
        return msgspec.json.encode(self, order="sorted")

    @classmethod
    def decode(cls, encoded: bytes) -> Settings:
        return msgspec.json.decode(encoded, type=cls)

    @property
    def rules(self) -> Rules:
        return rules_for(self.encode())

    def fingerprint(self) -> str:
        """Changes whenever the same records could give another graph, and all must be derived again."""
        return blake2b(self.encode() + _code_digest(), digest_size=16).hexdigest()


@lru_cache(maxsize=4)
def rules_for(encoded: bytes) -> Rules:
    from frbr.describe.rules import Rules

    settings = Settings.decode(encoded)
    return Rules(settings.mapping, settings.language, settings.item_fields, settings.systems)


@lru_cache(maxsize=1)
def _code_digest() -> bytes:
    found = [files("frbr").joinpath(name) for name in _DERIVING_MODULES]
    for package in _DERIVING_PACKAGES:
        found += _sources(files(f"frbr.{package}"))
    return blake2b(b"".join(each.read_bytes() for each in found)).digest()


def _sources(folder: Traversable) -> Iterator[Traversable]:
    for each in sorted(folder.iterdir(), key=lambda each: each.name):
        if each.is_dir():
            yield from _sources(each)
        elif each.name.endswith((".py", ".toml")):
            yield each


def _base(text: str) -> str:
    base = text if text.endswith("/") else text + "/"
    if iri(base) != base or not base.startswith(("http://", "https://")) or "#" in base or "?" in base:
        raise CatalogError(f"{text!r} cannot be the base URI: give one like https://example.org/catalog/")
    return base


def _overrides(folder: Path) -> dict[str, str]:
    if not folder.is_dir():
        raise MappingError(f"{folder}: no such folder of mapping tables")
    found = {}
    for path in sorted(folder.rglob("*.toml")):
        try:
            data = path.read_bytes()
            text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        except (OSError, UnicodeError) as error:
            raise MappingError(f"{path}: cannot be read as UTF-8 text: {error}") from None
        found[path.relative_to(folder).as_posix()] = text
    return found
