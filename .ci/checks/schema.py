"""Holds `slotforge schema` to Python's jsonschema: the starters pass it, and mistakes do not."""

import copy
import json
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jsonschema import Draft7Validator

Table = dict[str, Any]
STARTERS = Path(__file__).resolve().parents[2] / "templates/starters"
# Each is a table, a key and a value to put into the default starter. Its first dataset stands for the list.
RIGHT = [
    ("laminate", "conductivity", float("inf")),
    ("laminate", "copper", 0),
    ("laminate", "thickness", "20mil"),
    ("bend", "radius", "flat"),
    ("goals", "load_power", "10 %"),
    ("goals", "load_power", 0.1),
    ("goals", "side_lobes", "−20 dB"),
    ("report", "bands", False),
    ("dataset", "patterns", "one.csv"),
    ("dataset", "angle_column", 2),
]
WRONG = [
    ("guide", "via_pich", "1 mm"),
    ("giude", "width", "6 mm"),
    ("dataset", "sparam", "board.s2p"),
    ("dataset", "kind", "guessed"),
    ("guide", "width", "6"),
    ("guide", "width", 6),
    ("guide", "width", "6 GHz"),
    ("band", "points", 0),
    ("laminate", "permittivity", 0.5),
    ("goals", "load_power", 10),
]


def declared_defaults(schema: Any) -> Iterator[Table]:
    """Every part of the schema that has a default."""
    if isinstance(schema, dict):
        if "default" in schema:
            yield schema
        for part in schema.values():
            yield from declared_defaults(part)


def changed(project: Table, table: str, key: str, value: Any) -> Table:
    project = copy.deepcopy(project)
    place = project[table][0] if table == "dataset" else project.setdefault(table, {})
    place[key] = value
    return project


def main(slotforge: str) -> None:
    schema = json.loads(subprocess.check_output([slotforge, "schema"]))
    Draft7Validator.check_schema(schema)
    for part in declared_defaults(schema):
        Draft7Validator(part).validate(part["default"])
    validator = Draft7Validator(schema)
    projects = {path.parent.name: tomllib.loads(path.read_text("utf-8")) for path in STARTERS.glob("*/project.toml")}
    with tempfile.TemporaryDirectory() as folder:
        subprocess.check_output([slotforge, "init", folder, "--frequency", "24GHz", "--slots", "12"])
        projects["new"] = tomllib.loads(Path(folder, "project.toml").read_text("utf-8"))
    for project in projects.values():
        validator.validate(project)
    for change in RIGHT:
        validator.validate(changed(projects["k25-1x25"], *change))
    for change in WRONG:
        if validator.is_valid(changed(projects["k25-1x25"], *change)):
            sys.exit(f"the schema allows {change}")
    print(f"schema: {len(projects)} projects and {len(RIGHT)} variants pass, and {len(WRONG)} mistakes fail")


if __name__ == "__main__":
    main(sys.argv[1])
