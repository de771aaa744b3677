"""What slotforge has built in, to list or to copy and edit."""

import json
from typing import Any

from . import _core


def starters() -> list[str]:
    """The names of the starters that `init` copies."""
    return _core.starters()


def shops() -> list[str]:
    """The names of the built-in shop profiles."""
    return list(json.loads(_core.built_in("shop", None)[0])["shops"])


def shop(name: str) -> str:
    """A built-in shop profile, as commented TOML."""
    return _core.built_in("shop", name)[1]


def connectors() -> list[str]:
    """The names of the built-in connectors."""
    return list(json.loads(_core.built_in("connector", None)[0])["connectors"])


def connector(name: str) -> str:
    """A built-in connector, as commented TOML."""
    return _core.built_in("connector", name)[1]


def report_template() -> str:
    """The template of the report's page, to edit and name as `report.template`."""
    return _core.built_in("report", None)[1]


def schema() -> dict[str, Any]:
    """The JSON Schema of the project file."""
    return dict(json.loads(_core.built_in("schema", None)[0]))
