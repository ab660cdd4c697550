"""HYSLAB has to name the built command. `npm test` sees to that."""

import gc
import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
import warnings
from pathlib import Path
from unittest import mock

import hyslab
import numpy as np
from hyslab import _locate

SMALL = {
    "task": {"kind": "capacity", "maxOrder": 3},
    "input": {"maskLength": 12},
    "split": {"train": 400, "test": 200},
    "realisations": 4,
}
U = np.random.default_rng(0).uniform(-1, 1, 1000)
DELAY_LINE = np.column_stack([np.roll(U, delay) for delay in (1, 2, 3)])


def switch(drive):
    """The paper's device, with a wider gap."""
    is_up, response = False, []
    for v in drive:
        is_up = v > 1.01 or (is_up and v > -1.01)
        response.append(0.9 * v + 0.3 if is_up else 0.5 * v)
    return np.array(response)


class InFolder(unittest.TestCase):
    """In an empty working folder. A warning that a test does not expect fails it."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="hyslab ü ")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        warnings.simplefilter("error", hyslab.HyslabWarning)


class Run(InFolder):
    def test_scores_are_the_stored_ones_with_the_masks_last(self):
        sweep = [
            {"parameter": "input.gain", "values": np.array([1.5, 2, 3])},
            {"parameter": "device.b1", "values": (0.1, 0.3)},
        ]
        result = hyslab.run({**SMALL, "sweep": sweep, "seed": np.int64(3)}, project="-kept")
        stored = np.load(Path("-kept", "runs", result.run_id, "scores.npy"))
        np.testing.assert_array_equal(result.scores["C2"], stored["C2"].reshape(3, 2, 4))
        np.testing.assert_array_equal(result.axes["input.gain"], [1.5, 2, 3])
        self.assertEqual(result.study["seed"], 3)
        last = result.summary[-1]
        self.assertEqual(
            list(last), ["input.gain", "device.b1", "metric", "median", "mad", "q25", "q75", "n"]
        )
        self.assertAlmostEqual(last["median"], np.median(result.scores["Csum"][2, 1]), 12)

        newest = hyslab.run(SMALL, project="-kept")
        self.assertEqual([run["id"] for run in hyslab.runs("-kept")], [newest.run_id, result.run_id])
        self.assertEqual(hyslab.open("-kept").summary, newest.summary)
        np.testing.assert_array_equal(hyslab.open("-kept", result.run_id).scores["C2"], result.scores["C2"])
        result.export("masks.csv", table="per-mask")
        self.assertEqual(len(Path("masks.csv").read_text().splitlines()), 1 + 24)

    def test_a_notebook_gets_the_figure_and_text_stays_text(self):
        name = '<script> "ü" $(x) & %PATH%'
        Path("a study.json").write_text(json.dumps(SMALL))
        result = hyslab.run(Path("a study.json"), settings={"name": name, "input.gain": 3})
        self.assertEqual((result.study["name"], result.study["input"]["gain"]), (name, 3))
        self.assertIn("Capacity", result._repr_svg_())
        result.findings.append(name)
        self.assertIn("&lt;script&gt;", result._repr_html_())
        self.assertEqual(pickle.loads(pickle.dumps(result)).summary, result.summary)

        folder = result.project
        del result
        gc.collect()
        self.assertFalse(folder.exists())
        self.assertEqual(os.listdir(), ["a study.json"])

    def test_a_warning_has_its_code_and_points_to_the_caller(self):
        with self.assertWarns(hyslab.HyslabWarning) as caught:
            result = hyslab.run(SMALL, settings={"input.gain": 0.5})
        self.assertEqual((caught.warning.code, caught.filename), ("never-switches", __file__))
        self.assertEqual(result.warnings, [{"code": "never-switches", "message": str(caught.warning)}])

    def test_a_refusal_is_the_commands_own_message(self):
        with self.assertRaises(hyslab.Refusal) as caught:
            hyslab.run({**SMALL, "input": {"gian": 1}})
        self.assertEqual(str(caught.exception), 'input.gian: Unknown key. Did you mean "gain"?')
        self.assertEqual(caught.exception.problems[0]["path"], "input.gian")


@unittest.skipIf(sys.platform == "win32", "It has no such terminals or signals.")
class Process(InFolder):
    def test_a_terminal_gets_nothing_but_the_json(self):
        primary, secondary = os.openpty()
        self.addCleanup(os.close, primary)
        words = [*_locate.find_command(), "run", "fig2", "--set=realisations=1", "--json-only"]
        subprocess.run(words, stdout=subprocess.DEVNULL, stderr=secondary, check=True)
        os.write(secondary, b"end")
        os.close(secondary)
        self.assertEqual(os.read(primary, 1000), b"end")

    def test_an_interrupted_run_keeps_its_scores(self):
        def interrupt_once_begun():
            while not list(Path("kept").glob("runs/*/chunks/*.npy")):
                time.sleep(0.02)
            os.kill(os.getpid(), signal.SIGINT)

        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        threading.Thread(target=interrupt_once_begun, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            hyslab.run({"task": {"kind": "lorenz"}, "realisations": 100_000}, project="kept", workers=1)
        with self.assertWarnsRegex(hyslab.HyslabWarning, "has only"):
            scores = hyslab.open("kept").scores["nrmse:z"]
        self.assertEqual([np.isnan(scores[0]), np.isnan(scores[-1])], [False, True])
        self.assertEqual(hyslab.runs("kept")[0]["state"], "interrupted")


class Score(InFolder):
    def test_a_results_study_can_be_run_again(self):
        result = hyslab.score(U, DELAY_LINE)
        self.assertEqual(hyslab.run(result.study).summary, result.summary)

    def test_a_delay_line_remembers_just_its_delays(self):
        scores = hyslab.score(U, DELAY_LINE).scores
        np.testing.assert_allclose(
            [scores[f"MC{delay}"] for delay in range(6)], np.c_[[0, 1, 1, 1, 0, 0]], atol=0.03
        )

    def test_a_task_takes_its_keys_and_no_value_is_taken_for_a_gap(self):
        squares = 1e-3 * U**2
        with_marker = np.column_stack([squares, np.where(np.arange(1000) % 50 == 0, -999, 1.0)])
        result = hyslab.score(list(U), with_marker, task={"kind": "capacity", "maxOrder": 4})
        self.assertAlmostEqual(result.scores["C2"][0], 1, 4)
        self.assertAlmostEqual(result.scores["Csum"][0], 1, 1)
        self.assertNotIn("C5", result.scores)

    def test_arrays_that_would_be_misread_are_refused(self):
        for states, words in [
            (DELAY_LINE.T, "transpose"),
            (DELAY_LINE[:-1], "1000 samples"),
            (DELAY_LINE * 1j, "complex"),
            ([["a"]] * 1000, "real numbers"),
            (np.ma.masked_greater(DELAY_LINE, 0.99), "there is no number"),
        ]:
            with self.subTest(words), self.assertRaisesRegex(hyslab.Refusal, words):
                hyslab.score(U, states)
        with self.assertRaisesRegex(hyslab.Refusal, "one value for each sample"):
            hyslab.score(DELAY_LINE, DELAY_LINE)


class Fit(InFolder):
    def test_a_switch_is_found_and_predicts_an_unseen_drive(self):
        drive = np.array(hyslab.call("probe", **{"from": -2, "to": 2})["drive"])
        noise = np.random.default_rng(1).normal(0, 0.01, len(drive))
        fit = hyslab.fit(drive, switch(drive) + noise, magnitude=False)
        self.assertEqual(fit.model, "two-branch")
        self.assertIs(fit.study["device"]["magnitude"], False)
        self.assertIn("Model over the data", fit._repr_svg_())
        unseen = np.r_[-2, 2 * np.sin(np.arange(200) * 2.3)]
        unseen = unseen[abs(abs(unseen) - 1.01) > 0.05]
        np.testing.assert_allclose(fit.replay(unseen), switch(unseen), atol=0.01)

        study = fit.study
        del fit
        gc.collect()
        few = {"sweep": [], "search": {}, "realisations": 2}
        self.assertEqual(hyslab.run(study, settings=few, project="kept").scores["Csum"].shape, (2,))

    def test_equations_get_their_time_constant_from_the_times(self):
        times = np.arange(1, 401) * 0.5
        drive = np.sin(times**2 / 200)
        response = [0.0]
        for v in drive:
            response.append(v + (response[-1] - v) * np.exp(-0.5 / 3))
        device = {
            "kind": "equations",
            "parameters": {"tau": 1, "g": 1},
            "state": {"x": 0},
            "derivative": {"x": "(V - x) / tau"},
            "response": "g * x",
        }
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            fit = hyslab.fit(
                drive,
                response[1:],
                times,
                equations={"task": {"kind": "memory"}, "device": device},
                fix=["x", "g"],
            )
        self.assertAlmostEqual(fit.study["device"]["parameters"]["tau"], 3, 3)
        self.assertEqual(list(fit.uncertainties), ["tau"])
        self.assertEqual(fit.study["device"]["fixed"], ["x", "g"])


class Locate(InFolder):
    def find(self, platform="linux", **environment):
        bare = {"PATH": "", "HYSLAB": "", "HOME": os.getcwd(), "USERPROFILE": os.getcwd(), **environment}
        with (
            mock.patch.dict(os.environ, bare),
            mock.patch.object(_locate, "sys", mock.Mock(platform=platform)),
        ):
            return _locate.find_command()

    def program(self, name):
        path = Path(name).absolute()
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(0o755)
        return str(path)

    @unittest.skipIf(sys.platform == "win32", "The path has no programs without an ending there.")
    def test_the_variable_comes_first_then_the_path_then_the_app(self):
        app = self.program("Applications/Hysteresis Lab.app/Contents/MacOS/Hysteresis Lab")
        self.assertEqual(self.find("darwin"), [app, "--hyslab", "--"])
        on_path, script = self.program("bin/hyslab"), self.program("a clone/hyslab.js")
        self.assertEqual(self.find("darwin", PATH=str(Path("bin").absolute())), [on_path])
        self.assertEqual(self.find(PATH="bin", HYSLAB=script), ["node", script])
        self.assertEqual(self.find(HYSLAB=f'node22 "{script}"'), ["node22", script])

    def test_on_windows_no_batch_file_is_run(self):
        app = self.program("Local/Programs/hysteresis-lab/Hysteresis Lab.exe")
        self.assertEqual(
            self.find("win32", LOCALAPPDATA=str(Path("Local").absolute())), [app, "--hyslab", "--"]
        )
        script = self.program("npm/node_modules/hysteresis-lab/bin/hyslab.js")
        self.assertEqual(self.find("win32", HYSLAB=self.program("npm/hyslab.cmd")), ["node", script])

    def test_a_command_that_is_missing_or_mute_names_the_remedy(self):
        for command, words in [("absent", "npm link"), (f'"{sys.executable}" -c pass', "0.3.0 or later")]:
            with (
                mock.patch.dict(os.environ, HYSLAB=command),
                self.assertRaisesRegex(hyslab.HyslabError, words),
            ):
                hyslab.run("fig2")
