"""Networks, patterns and tables, to and from other packages."""

import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
import skrf

import slotforge
from slotforge import Network, Pattern

ANGLES = np.arange(-180.0, 180.0)
LEVELS = np.maximum(-3.0103 * ((ANGLES - 4) / 10) ** 2, -30 + np.cos(np.radians(8 * ANGLES)))


def random_network(seed, ports, waves):
    rng = np.random.default_rng(seed)
    s = 0.3 * (rng.normal(size=(5, ports, ports)) + 1j * rng.normal(size=(5, ports, ports)))
    z0 = rng.uniform(30, 70, (5, ports)) + 1j * rng.uniform(-9, 9, (5, ports))
    return skrf.Network(frequency=skrf.Frequency(24, 26, 5, "GHz"), s=s, z0=z0, s_def=waves, name="random")


@pytest.mark.parametrize("waves", ["power", "pseudo", "traveling"])
@pytest.mark.parametrize("ports", [1, 2, 3])
def test_a_network_means_the_same_here_and_in_scikit_rf(ports, waves):
    theirs = random_network(ports, ports, waves)
    ours = Network.from_skrf(theirs)
    back = ours.to_skrf()
    assert all(np.array_equal(getattr(back, key), getattr(theirs, key)) for key in ("f", "s", "z0", "s_def"))
    theirs.renormalize(50)
    assert ours.renormalise(50).s == pytest.approx(theirs.s, abs=1e-9)


def test_a_file_is_read_as_scikit_rf_reads_it(same_as):
    network = slotforge.read_network("synthetic.s2p")
    assert network.s == pytest.approx(skrf.Network("synthetic.s2p").s, abs=1e-12)
    same_as(network.metrics(at="25 GHz"), "sparams synthetic.s2p --at 25GHz")
    assert network.cascade(network).deembed(right=network).s == pytest.approx(network.s, abs=1e-6)


def test_what_was_not_measured_is_no_number_in_scikit_rf(folder):
    (folder / "one-path.s2p").write_text("# GHz S RI R 50\n24 0.1 0 0.5 0 0 0 0 0\n25 0.2 0 0.4 0 0 0 0 0\n")
    with pytest.warns(slotforge.SlotforgeWarning, match="not measured"):
        network = slotforge.read_network("one-path.s2p").to_skrf()
    assert np.isnan(network.s[:, :, 1]).all() and np.isfinite(network.s[:, :, 0]).all()


@pytest.mark.parametrize(
    "arrays", [([2e9, 1e9], [0, 0]), ([1e9], [np.nan]), ([1e9, 2e9], np.zeros((2, 2))), ([], []), ([1e9], [0], [50, 50])]
)
def test_arrays_that_are_no_network_are_refused(arrays):
    with pytest.raises(slotforge.OptionError):
        Network.from_arrays(*arrays)


@pytest.mark.parametrize("seed", range(3))
def test_a_cut_has_the_same_figures_in_any_order_and_turn(seed):
    order = np.random.default_rng(seed).permutation(len(ANGLES))
    expected = Pattern.from_cut(ANGLES, LEVELS).metrics()
    assert expected["hpbw_deg"] == pytest.approx(20, abs=0.01) and expected["beam_deg"] == pytest.approx(4, abs=0.01)
    for angles, levels in [
        (ANGLES[order], LEVELS[order]),
        (ANGLES[::-1].astype(int), list(LEVELS[::-1])),
        (ANGLES % 360, LEVELS),
    ]:
        found = Pattern.from_cut(angles, levels).metrics()
        assert [found[key] for key in ("hpbw_deg", "beam_deg", "sll_db")] == pytest.approx(
            [expected[key] for key in ("hpbw_deg", "beam_deg", "sll_db")], abs=1e-9
        )


def test_a_figure_that_a_cut_cannot_give_is_absent_with_its_reason():
    metrics = Pattern.from_cut(ANGLES[178:190], LEVELS[178:190]).metrics()
    assert "hpbw_deg" not in metrics and metrics["absent"]["hpbw_deg"]


@pytest.mark.parametrize("arrays", [(ANGLES, LEVELS[1:]), ([], []), (ANGLES, LEVELS + 0j), (ANGLES * np.nan, LEVELS)])
def test_arrays_that_are_no_cut_are_refused(arrays):
    with pytest.raises(slotforge.Error):
        Pattern.from_cut(*arrays)


def test_a_faulty_element_is_named_by_its_index():
    with pytest.raises(slotforge.InputError, match="at index 3: a value is not a number"):
        Pattern.from_cut(ANGLES, np.ma.masked_array(LEVELS, ANGLES == -177))
    with pytest.raises(slotforge.InputError, match="at index 360: 4° has another level"):
        Pattern.from_cut([*ANGLES, 4], [*LEVELS, -9])


def test_data_in_memory_take_the_place_of_files(project):
    prediction = project.predict()
    cut = Pattern.from_cut(ANGLES, LEVELS, frequency=25e9, name="synthetic H-plane")
    report = slotforge.compare([skrf.Network("synthetic.s2p"), cut], [prediction.network, prediction.patterns[1]])
    rows = report.table().to_pandas().query("frequency_hz == 25e9").set_index(["kind", "quantity"])["value"]
    assert rows["simulated", "s11_db"] == pytest.approx(prediction["frequencies"][1]["s11_db"], abs=1e-6)
    assert rows["synthetic", "hpbw_deg"] == pytest.approx(20, abs=0.01)


def test_tables_go_to_pandas_and_polars(project):
    prediction = project.predict()
    gains = [row["gain_dbi"] for row in prediction["frequencies"]]
    assert list(prediction.table().to_pandas()["gain_dbi"]) == gains == prediction.table().to_polars()["gain_dbi"].to_list()
    tables = [
        project.slots,
        prediction.excitations,
        prediction.sphere,
        prediction.network.table(),
        prediction.patterns[0].table(),
    ]
    for table in [*tables, project.report().table()]:
        assert table.to_pandas().shape == table.to_polars().shape == (table.rows, len(table)) and table.rows > 0
    assert prediction.sphere.to_pandas().query("elevation_deg == 0")["co_db"].max() == pytest.approx(gains[1], abs=0.1)


def test_numpy_is_all_that_is_imported():
    script = "import slotforge, sys; slotforge.Project.load('p').predict().table(); print(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pandas", "polars", "skrf", "scipy", "typing_extensions"} & set(imported)


def test_things_draw_themselves_and_text_stays_text(project):
    project = project.set({"name": "a<b>&c"})
    run = project.run()
    for svg in [project._repr_svg_(), run.board._repr_svg_(), run.patterns[0]._repr_svg_()]:
        assert ElementTree.fromstring(svg).tag.endswith("svg")
    table = slotforge.Table({"<b>": ["<b>"]})
    for drawn in [run, project.predict(), project.fab(), run.network, run.e_plane, table]:
        assert "<b>" not in drawn._repr_html_() and any(tag in drawn._repr_html_() for tag in ("<img", "<iframe", "<table"))
