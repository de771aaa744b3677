"""Projects that are on no disk."""

import hashlib
import pickle
from pathlib import Path

import numpy as np
import pytest

import slotforge
from slotforge import Project

KEYS = dict(
    name="three-slots",
    laminate={"material": "RO3003", "thickness": "0.5 mm"},
    guide={"width": "6 mm", "via_drill": "0.6 mm", "via_pitch": "1 mm"},
    slots={"width": "0.25 mm", "spacing": "6 mm"},
    feed={"line_width": "1.25 mm", "line_length": "4 mm", "taper_width": "2.1 mm", "taper_length": "2.1 mm"},
    band={"centre": "25 GHz", "start": "24 GHz", "stop": "26 GHz", "points": np.int64(3)},
    solver={"functions": 2},
)


def test_arrays_give_the_board_that_their_file_gives(project):
    built = Project.from_arrays(np.array([0.3, -0.3, 0.3]), [4.1] * 3, **KEYS)
    assert dict(built.predict()) == dict(project.predict())
    assert built.fab().files == project.fab().files


def test_new_slots_are_those_of_a_new_table_from_either_end(project, same_as):
    Path("p/new.csv").write_text("offset_mm,length_mm\n0.2,4.0\n-0.3,4.1\n0.4,4.2\n")
    for first in ["feed", "load"]:
        changed = project.set({"slots": {"first": first}}).with_slots([0.2, -0.3, 0.4], [4.0, 4.1, 4.2])
        same_as(changed.predict(), f"predict p --set slots.table=new.csv --set slots.first={first}")
        assert changed.set({"bend.radius": "flat"}).slots["offset_mm"] == pytest.approx([0.2, -0.3, 0.4])
    assert project.slots["offset_mm"] == pytest.approx([0.3, -0.3, 0.3])


def test_a_report_names_the_table_that_it_used(project):
    digests = [own["sha256"] for own in project.with_slots(lengths_mm=[4.0] * 3).report()["inputs"]]
    assert len(digests) == 2 and hashlib.sha256(Path("p/slots.csv").read_bytes()).hexdigest() not in digests


def test_slots_that_cannot_exist_are_refused(project):
    with pytest.raises(slotforge.InputError) as refusal:
        project.with_slots(offsets_mm=[0.3, 2.9, 0.3])
    assert refusal.value.diagnostic.kind == "geometry"
    for wrong in ([0.3, 0.3], [0.3, np.nan, 0.3], [0.3j] * 3, [[0.3] * 3], "abc"):
        with pytest.raises(slotforge.OptionError, match="offsets_mm"):
            project.with_slots(wrong)


@pytest.mark.filterwarnings("ignore::slotforge.SlotforgeWarning")
def test_a_design_gives_the_project_that_it_was_judged_on():
    empty = Project.from_dict({**KEYS, "slots": {**KEYS["slots"], "first": "feed"}, "design": {"slots": 4}})
    with pytest.raises(slotforge.InputError, match="table"):
        empty.predict()
    designed = empty.design()
    (found,) = designed.project.predict(25e9)["frequencies"]
    assert designed.table().rows == 4 and "board" in designed
    assert found["gain_dbi"] == pytest.approx(designed["predicted"]["gain_dbi"], abs=1e-3)


def test_a_project_and_an_error_survive_pickling(project):
    changed = project.with_slots(lengths_mm=[4.0] * 3)
    assert pickle.loads(pickle.dumps(changed)).slots["length_mm"] == pytest.approx([4.0] * 3)
    with pytest.raises(slotforge.Error) as refusal:
        Project.load("nowhere")
    again = pickle.loads(pickle.dumps(refusal.value))
    assert (str(again), again.diagnostic) == (str(refusal.value), refusal.value.diagnostic)


def test_a_project_of_datasets_has_a_report_and_nothing_else():
    Path("data.toml").write_text('[[dataset]]\nname = "a"\nkind = "synthetic"\nsparams = "synthetic.s2p"')
    data = Project.load("data.toml")
    assert data.report().pdf.startswith(b"%PDF") and data._repr_svg_() is None
    with pytest.raises(slotforge.InputError, match="datasets and no antenna"):
        data.predict()
