"""Every job gives what its command gives."""

from pathlib import Path

import numpy as np
import pytest

import slotforge
from slotforge import Project

pytestmark = pytest.mark.filterwarnings("ignore::slotforge.SlotforgeWarning")

CUTS = ["synthetic-cut-24.0GHz.csv", "synthetic-cut-25.0GHz.csv"]


def small(**keys):
    return Project.load("p", set={key.replace("__", "."): value for key, value in keys.items()})


JOBS = {
    "run p": lambda: small().run(),
    "predict p --at 25GHz,24GHz --bare": lambda: small().predict([25e9, "24 GHz"], bare=True),
    "fab p --coupons": lambda: small().fab(coupons=True),
    "fab p --set guide.via_pitch=0.62mm": lambda: small(guide__via_pitch="0.62mm").fab(),
    "report p": lambda: small().report(),
    "design p --set design.slots=4": lambda: small(design__slots=4).design(),
    "tune p --lengths-only --set goals.s11=-14dB": lambda: small(goals__s11="-14dB").tune(lengths_only=True),
    "tolerance p --quick --set tolerance.boards=10": lambda: small(tolerance__boards=10).tolerance(quick=True),
    "characterise p": lambda: small().characterise(),
    "export p --to emerge": lambda: small().export("emerge"),
    "sparams synthetic.s2p --at 25GHz --flip --renormalise 45-3j --gate 0ns,3ns --gate-only S11 --impulse S21 --along p": (
        lambda: slotforge.sparams(
            "synthetic.s2p", at=25e9, flip=True, renormalise=45 - 3j, gate=(0, "3 ns"), gate_only="S11", impulse="S21", along="p"
        )
    ),
    f"pattern {' '.join(CUTS)} --normal-at 2deg --angles-toward feed --level-column 2 --plot": lambda: slotforge.pattern(
        map(Path, CUTS), normal_at=2, angles_toward="feed", level_column=2, plot=True
    ),
    f"gain {CUTS[1]} --horn-gain 20dBi --horn-level synthetic-horn-level.csv --directivity 20 --project p "
    "--reflection=-15dB --uncertainty horn=0.5dB,k2": lambda: slotforge.gain(
        CUTS[1],
        horn_gain=20,
        horn_level="synthetic-horn-level.csv",
        directivity=np.float32(20),
        project=small(),
        reflection=-15,
        uncertainty="horn=0.5dB,k2",
    ),
    "calibrate antenna.s1p --thru thru.s2p --line 2mm=line.s2p --reflect reflect.s2p --permittivity 3 --width 5.25mm": (
        lambda: slotforge.calibrate(
            "antenna.s1p", thru="thru.s2p", line={"2 mm": "line.s2p"}, reflect="reflect.s2p", permittivity=3, width=5.25e-3
        )
    ),
    f"compare --measured synthetic.s2p {CUTS[1]} --simulated synthetic-e-plane-25.0GHz.csv --simulated-normal-at 1deg": (
        lambda: slotforge.compare(["synthetic.s2p", CUTS[1]], "synthetic-e-plane-25.0GHz.csv", of_simulated={"normal_at": 1})
    ),
}


@pytest.mark.parametrize("line", JOBS)
def test_a_job_has_the_numbers_words_and_files_of_its_command(line, same_as, command):
    result = JOBS[line]()
    assert not Path("output").exists()
    done = same_as(result, line)
    assert result.is_met == (done.returncode == 0)
    assert [f"warning: {warning}" for warning in result.warnings] == done.stderr.splitlines()
    assert str(result) == command(line).stdout.replace("Wrote ", "Would write ") + "The job wrote no files."
    (folder,) = Path("output").iterdir()
    assert result.files and result.files == {name: (folder / name).read_bytes() for name in result.files}
    assert len(result.table()) > 0 or result.get("findings") == []


def test_a_fit_has_them_too(same_as):
    small(band__points=11).predict(output="own")
    with open("p/project.toml", "a") as file:
        file.write('[[dataset]]\nname = "own"\nkind = "synthetic"\nsparams = "../own/prediction/three-slots.s2p"')
    fit = small().fit("own")
    same_as(fit, "fit p")
    assert "permittivity" in fit.table()["name"]
    with pytest.raises(slotforge.OptionError, match="paths start from"):
        fit.write("elsewhere")


def test_the_lines_of_the_design_run_as_written(same_as):
    slotforge.init("demo")
    angles_deg = np.arange(-90, 90.5, 0.5)
    levels_db = 20 * np.log10(np.abs(np.sinc(6 * np.sin(np.radians(angles_deg - 7)))) + 1e-4)

    project = slotforge.Project.load("demo", set={"bend.radius": "flat"})
    prediction = project.predict(at=[25e9])
    network = prediction.network.to_skrf()
    metrics = slotforge.Pattern.from_cut(angles_deg, levels_db).metrics()

    same_as(prediction, "predict demo --set bend.radius=flat --at 25GHz")
    assert network.s[0, 1, 0] == complex(*prediction["frequencies"][0]["s21"])
    np.savetxt("cut.csv", np.c_[angles_deg, levels_db], delimiter=",", header="angle_deg,level_db", comments="")
    same_as(metrics, "pattern cut.csv", "frequencies", 0)
    # A uniform aperture of six wavelengths.
    assert metrics["hpbw_deg"] == pytest.approx(2 * np.degrees(np.arcsin(0.44295 / 6)), abs=0.02)


def test_the_example_of_the_manual_runs():
    page = (Path(__file__).parents[2] / "docs/python.md").read_text("utf-8")
    exec(page.split("```python")[1].split("```")[0], {})
    assert Path("order/fab/k25-1x25.zip").is_file()


def test_output_is_written_when_asked_and_never_over_a_file_of_the_user(project):
    result = project.predict(output="out")
    assert Path("out/prediction/three-slots.s2p").read_bytes() == result.files["prediction/three-slots.s2p"]
    Path("out/prediction/notes.txt").write_text("mine")
    with pytest.raises(slotforge.OutputError, match="notes.txt"):
        result.write()
    assert (result.write(force=True) / "prediction").is_dir() and (result.write("other") / "prediction").is_dir()


def test_what_is_built_in_is_what_the_commands_print(command):
    assert slotforge.shop(slotforge.shops()[0]) == command(f"shop {slotforge.shops()[0]}").stdout
    assert slotforge.connector("sma") == command("connector sma").stdout
    assert "k25-1x25" in slotforge.starters() and "guide" in slotforge.schema()["properties"]
