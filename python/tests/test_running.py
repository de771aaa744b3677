"""Errors, warnings, threads and Ctrl-C."""

import multiprocessing
import os
import signal
import threading
from pathlib import Path

import pytest

import slotforge
from slotforge import Project


def test_an_error_has_the_message_of_the_command_line_and_its_parts(command):
    Path("p/slots.csv").write_text("offset_mm,length_mm\n0.3,4.1\n-0.3,long\n")
    with pytest.raises(slotforge.InputError) as refusal:
        Project.load("p")
    assert f"error: {refusal.value}\n" == command("predict p").stderr
    found = refusal.value.diagnostic
    assert (found.kind, Path(found.path), found.line) == ("input", Path("p/slots.csv"), 3) and found.remedy


def test_a_warning_points_to_the_line_of_the_caller(project):
    with pytest.warns(slotforge.SlotforgeWarning, match="cuts off") as issued:
        result = project.predict(10e9, quick=True)
    assert issued[0].filename == __file__ and result.warnings[0].kind == "model"


@pytest.mark.parametrize("at", [25, "25", float("nan"), -1e9, []])
def test_what_is_no_frequency_is_refused(project, at):
    with pytest.raises(slotforge.Error):
        project.predict(at)


def test_a_misspelt_keyword_or_word_is_refused(project):
    with pytest.raises(TypeError, match="ouptut"):
        project.predict(ouptut="out")
    with pytest.raises(TypeError, match="level_colum"):
        slotforge.pattern("synthetic-cut-25.0GHz.csv", level_colum=2)
    with pytest.raises(slotforge.OptionError, match="openems"):
        project.export("hfss")


@pytest.fixture
def slow(project):
    return project.set({"tolerance.boards": 100_000})


def test_ctrl_c_stops_a_job_while_other_threads_run(slow):
    started, told = threading.Event(), []

    def progress(task, done):
        told.append(done)
        started.set()

    # This thread can send the signal only if the job has let go of the GIL.
    threading.Thread(target=lambda: started.wait(60) and os.kill(os.getpid(), signal.SIGINT), daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        slow.tolerance(progress=progress, output="out")
    assert max(told) < 0.5 and not Path("out").exists()
    assert slow.predict(quick=True)["frequencies"]


def test_a_progress_function_that_raises_stops_the_job(slow):
    with pytest.raises(ZeroDivisionError):
        slow.tolerance(progress=lambda task, done: 1 / 0)


def gain_of(project):
    return project.predict(25e9, quick=True)["frequencies"][0]["gain_dbi"]


def test_a_forked_process_can_solve(project):
    expected = gain_of(project)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(gain_of, [project] * 2).get(60) == [expected] * 2
