"""`veriflock golden`: its digits, its ties, its limits, and taking up a stopped run."""
import signal
import subprocess
import time
import unittest
from decimal import Decimal, localcontext

from support import CASES, ROOT, SANITIZED, VERIFLOCK, CommandTest, read_rows, read_summary

FILES = ("trajectory.csv", "events.csv", "summary.json")
WALLS = "law = limited-delaunay\nrange = 1\nshell = 0.1\nhysteresis = 0.02"
DISK = "law = disk\nrange = 1\nhysteresis = 0.2"
ZONES = "law = zones\nd0 = 1\nd1 = 2\nd2 = 3\nrepulsion = 1\nattraction = -1\nkp = 1"
SQUARE = ["-0.3,-0.3,{},{}", "0.3,-0.3,{},{}", "0.3,0.3,{},{}", "-0.3,0.3,{},{}"]


class GoldenTest(CommandTest):
    def solve(self, model, agents, timing, *options, status=0, header="x,y,vx,vy"):
        self.write("agents.csv", "\n".join([header, *agents]) + "\n")
        self.write("case.ini", f"[model]\n{model}\n[agents]\nfile = agents.csv\n[time]\n{timing}\n")
        return self.veriflock("golden", "case.ini", "-o", "out", *options, status=status)

    def rows(self, name="trajectory.csv", folder="out"):
        return read_rows(self.folder / folder / name)

    def switches(self):
        return [(Decimal(row["t"]), row["event"], int(row["i"]), int(row["j"]))
                for row in self.rows("events.csv")]

    def assert_close(self, found, expected, digits):
        with localcontext() as context:
            context.prec = 2000
            found, expected = Decimal(found), Decimal(expected)
            self.assertLessEqual(abs(found - expected), max(1, abs(expected)) / Decimal(10)**digits,
                                 f"{found} is not {expected}")

    def assert_same_rows(self, found, expected, digits):
        self.assertEqual(len(found), len(expected))
        for row, wanted in zip(found, expected):
            self.assertEqual(row.keys(), wanted.keys())
            for column in wanted:
                if column == "event":
                    self.assertEqual(row[column], wanted[column])
                else:
                    self.assert_close(row[column], wanted[column], digits)


class Digits(GoldenTest):
    def test_the_independent_solutions_to_29_digits(self):
        cases = sorted((CASES / "trajectories").iterdir())
        self.assertEqual(len(cases), 5)
        for case in cases:
            with self.subTest(case.name):
                self.veriflock("golden", case / "scenario.ini", "-o", "out")
                final = read_rows(case / "expected-final.csv")
                self.assert_same_rows(self.rows()[-len(final):], final, 29)
                self.assert_same_rows(self.rows("events.csv"),
                                      read_rows(case / "expected-events.csv"), 29)

    def test_few_digits_are_the_rounding_of_many(self):
        self.veriflock("golden", "switch-flip", "-o", "many", "--digits", 200)
        self.assertEqual(len(self.rows(folder="many")[-1]["x"].split(".")[1]), 200)
        for digits in (1, 12, 30, 100):
            self.veriflock("golden", "switch-flip", "-o", "out", "--digits", digits)
            for name in FILES[:2]:
                self.assert_same_rows(self.rows(name), self.rows(name, "many"), digits)

    def test_a_closed_form_to_1000_digits(self):
        """Alone in a uniform environment, p = g + (p0 - g) exp(-kp t)."""
        self.solve(ZONES + "\n[environment]\ngradient = 0.1 0", ["0,0,0.7,0"],
                   "duration = 0.3\noutput_interval = 1", "--digits", 1000)
        with localcontext() as context:
            context.prec = 1100
            expected = Decimal("0.1") + Decimal("0.6") * Decimal("-0.3").exp()
        self.assert_close(self.rows()[-1]["vx"], expected, 1000)

    def test_the_mass_centre_rides_with_its_leader(self):
        self.solve("law = fuzzy\nspacing = 2\nrule_centres = -1 0.3\nrule_widths = 0.5 0.5\n"
                   "rule_outputs = -3 1\n[leader]\nvelocity = 0.5 0",
                   ["-1.5,0,0.5,0.3,1", "0.5,0,0.5,-0.1,3"], "duration = 2",
                   header="x,y,vx,vy,mass")
        light, heavy = self.rows()[-2:]
        with localcontext() as context:
            context.prec = 50
            self.assert_close((Decimal(light["x"]) + 3 * Decimal(heavy["x"])) / 4, 1, 30)
            self.assert_close((Decimal(light["y"]) + 3 * Decimal(heavy["y"])) / 4, 0, 30)

    def test_a_decimal_means_what_it_says(self):
        self.solve(DISK, ["0.1,1234.5,0.3,-1e-31"], "duration = 0.25")
        self.assertEqual([row["t"] for row in self.rows()], ["0", "0.1", "0.2", "0.25"])
        self.assertEqual(list(self.rows()[-1].values())[2:],
                         ["0.175" + "0" * 27, "1234.5" + "0" * 26, "0.3" + "0" * 29,
                          "0." + "0" * 30])

    def test_units_far_from_one(self):
        """A pair at the barrier's minimum, z = 13 k^2, moves uniformly."""
        for k in ("1e-6", "1e9"):
            with self.subTest(k), localcontext() as context:
                context.prec = 60
                size = Decimal(k)
                self.solve(f"law = disk\nrange = {5 * size}\nhysteresis = 0\nshell = {size / 2}",
                           [f"0,0,{size},0", f"{3 * size},{2 * size},{size},0"], "duration = 1")
                self.assert_close(self.rows()[-1]["x"], 4 * size, 30)

    @unittest.skipIf(SANITIZED, "slow under the sanitizers")
    def test_precision_rises_through_a_chaotic_transient(self):
        self.veriflock("golden", "four-heating", "-o", "out", "--set", "time.duration=1.52")
        confirmation = read_summary(self.folder / "out")["confirmation"]
        self.assertGreater(len(confirmation["solutions"]), 2)
        self.assertGreaterEqual(confirmation["agreed_digits"], 32)
        stored = read_rows(ROOT / "golden" / "four-heating" / "trajectory.csv")
        self.assertEqual(self.rows(), stored[:len(self.rows())])


class Ties(GoldenTest):
    def test_a_breathing_square_keeps_both_diagonals(self):
        self.solve(WALLS, [row.format(0, 0) for row in SQUARE], "duration = 1")
        self.assertEqual([(t, event) for t, event, _, _ in self.switches()], [(0, "add")] * 6)
        self.assertTrue(read_summary(self.folder / "out")["confirmation"]["exact_ties"])

    def test_a_sheared_square_loses_a_diagonal_at_once(self):
        speeds = [-0.1, 0, 0.1, 0]
        self.solve(WALLS, [row.format(v, v) for row, v in zip(SQUARE, speeds)], "duration = 0.01")
        self.assertEqual(self.switches()[6:], [(0, "remove", 0, 2)])

    def test_a_square_that_is_off_in_the_sixtieth_place_has_one_diagonal(self):
        agents = [row.format(0, 0) for row in SQUARE]
        agents[2] = "0.3" + "0" * 58 + "1,0.3,0,0"
        self.solve(WALLS, agents, "duration = 0")
        self.assertEqual([pair[2:] for pair in self.switches()],
                         [(0, 1), (0, 3), (1, 2), (1, 3), (2, 3)])

    def test_simultaneous_switches_share_their_time(self):
        self.veriflock("golden", "switch-flip", "-o", "out")
        removal, addition = self.switches()[-2:]
        self.assertEqual((removal[0], removal[1], addition[1]), (addition[0], "remove", "add"))

    def test_agents_on_a_line_link_only_to_the_next(self):
        for model in (WALLS, "law = delaunay\nspacing = 0.5"):
            self.solve(model, ["0,0,0.1,0.2", "0.2,0.4,0,0", "0.4,0.8,-0.1,-0.2", "0.7,1.4,0,0"],
                       "duration = 0.2")
            self.assertEqual([pair[2:] for pair in self.switches()], [(0, 1), (1, 2), (2, 3)])

    def test_a_crossing_exactly_on_a_frame_or_a_sample(self):
        agents = ["0,0,0,0", "1.3,0,-1,0"]
        self.solve(DISK, agents, "duration = 0.6")
        self.assertEqual(self.switches(), [(Decimal("0.5"), "add", 0, 1)])
        self.solve(DISK, agents, "duration = 0.6\nperiod = 0.1")
        self.assertEqual(self.switches(), [(Decimal("0.6"), "add", 0, 1)])

    def test_the_briefest_encounter_is_found(self):
        self.solve(DISK, ["0,0,0,0", "-0.55,0.7" + "9" * 23 + ",1,0"], "duration = 0.56")
        (when, *_), = self.switches()
        with localcontext() as context:
            context.prec = 80
            half_chord = (Decimal("0.64") - Decimal("0.7" + "9" * 23)**2).sqrt()
            self.assert_close(when, Decimal("0.55") - half_chord, 30)
        self.solve(DISK, ["0,0,0,0", "-0.55,0.8" + "0" * 22 + "1,1,0"], "duration = 0.56")
        self.assertEqual(self.switches(), [])

    def test_a_graze_is_undecided(self):
        done = self.solve(DISK, ["0,0,0,0", "-0.55,0.8,1,0"], "duration = 1", status=3)
        self.assertIn("a tie cannot be decided: at t = 0.55 agents 0 and 1", done.stderr)
        self.assertEqual(self.rows()[-1]["t"], "0.5")
        self.assertFalse(read_summary(self.folder / "out")["complete"])

    def test_a_pair_held_on_an_edge_is_undecided(self):
        agents = ["0,0,0,0", "1,0,0,0", "1.5,0,0,0"]
        done = self.solve(ZONES.replace("repulsion = 1", "repulsion = 1 1"), agents,
                          "duration = 1", status=3)
        self.assertIn("driven back to it from both sides", done.stderr)


class Stops(GoldenTest):
    def test_chattering_stops_where_run_does(self):
        model = ZONES.replace("repulsion = 1", "repulsion = 1 1")
        done = self.solve(model, ["0,0,0,0", "1.000000001,0,0,0", "1.5,0,0,0"], "duration = 1",
                          status=3)
        self.assertIn("chattering", done.stderr)
        self.veriflock("run", "case.ini", "-o", "run", status=3)
        self.assertAlmostEqual(float(self.rows()[-1]["t"]), float(self.rows(folder="run")[-1]["t"]),
                               places=6)

    def test_a_head_on_collision_is_not_stepped_through(self):
        done = self.solve(ZONES, ["0,0,5,0", "0.9,0,-5,0"], "duration = 1", status=3)
        self.assertIn("agents 0 and 1 reach a point", done.stderr)

    def test_budgets(self):
        for key in ("max_steps", "max_events"):
            done = self.veriflock("golden", "switch-replace", "-o", "out", "--set",
                                  f"time.{key}=1", status=3)
            self.assertIn(f"raise time.{key}", done.stderr)
            self.assertEqual(read_summary(self.folder / "out")["verdict"], "undecided")

    def test_bad_requests_write_nothing(self):
        for options, complaint in ((("--digits", "0"), "from 1"), (("--digits", "1001"), "1000"),
                                   (("--digits", "3x"), "whole number"),
                                   (("--set", "agents.count=1001"), "limit of 1000"),
                                   (("--set", "model.hysteresis=1e-9000"), "")):
            done = self.veriflock("golden", "he-line", "-o", "out", *options, status=2)
            self.assertIn(complaint, done.stderr)
            self.assertFalse((self.folder / "out").exists())


class Resuming(GoldenTest):
    CASE = "small-on-entry-sampled"

    def stop_midway(self, *options):
        """Interrupts once a few frames are out, and returns the staging folder."""
        staged = self.folder / "out" / "incomplete"
        with subprocess.Popen([VERIFLOCK, "golden", self.CASE, "-o", "out", *options],
                              cwd=self.folder, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, text=True) as process:
            frames = staged / "trajectory.csv"
            while process.poll() is None and not (frames.exists() and frames.stat().st_size > 4000):
                time.sleep(0.001)
            process.send_signal(signal.SIGINT)
            self.assertIn("give the same command to resume", process.communicate()[1])
        self.assertEqual(process.returncode, 3)
        self.assertFalse(read_summary(staged)["complete"])
        return staged

    def finish(self):
        done = self.veriflock("golden", self.CASE, "-o", "out")
        self.assertEqual(sorted(path.name for path in (self.folder / "out").iterdir()),
                         sorted(FILES))
        for name in FILES:
            self.assertEqual((self.folder / "out" / name).read_bytes(),
                             (ROOT / "golden" / self.CASE / name).read_bytes(), name)
        return done.stderr

    def test_what_a_kill_leaves_past_the_checkpoint_is_dropped(self):
        with open(self.stop_midway() / "trajectory.csv", "a") as file:
            file.write("9.9,0,0.12")
        self.assertIn("resumed from t = ", self.finish())

    def test_damage_means_a_fresh_start(self):
        for name in ("checkpoint", "events.csv"):
            with self.subTest(name):
                path = self.stop_midway() / name
                content = bytearray(path.read_bytes())
                content[len(content) // 2] ^= 1
                path.write_bytes(content)
                self.assertNotIn("resumed", self.finish())

    def test_another_scenario_is_not_taken_up(self):
        self.stop_midway("--set", "model.shell=0.09")
        self.assertNotIn("resumed", self.finish())

    def test_the_duration_may_change(self):
        self.stop_midway("--set", "time.duration=50")
        self.assertIn("resumed from t = ", self.finish())

    def test_a_duration_that_is_passed_means_a_fresh_start(self):
        self.stop_midway()
        done = self.veriflock("golden", self.CASE, "-o", "out", "--set", "time.duration=0.05")
        self.assertNotIn("resumed", done.stderr)
        self.assertEqual(self.rows()[-1]["t"], "0.05")

    def test_a_kill(self):
        arguments = ["golden", "he-circle", "-o", "out", "--set"]
        with subprocess.Popen([VERIFLOCK, *arguments, "time.duration=1000"],
                              cwd=self.folder) as process:
            checkpoint = self.folder / "out" / "incomplete" / "checkpoint"
            while process.poll() is None and not checkpoint.exists():
                time.sleep(0.01)
            process.kill()
        end = Decimal(self.rows(folder="out/incomplete")[-1]["t"]) + Decimal("0.3")
        done = self.veriflock(*arguments, f"time.duration={end}")
        self.assertIn("resumed from t = ", done.stderr)
        stored = read_rows(ROOT / "golden" / "he-circle" / "trajectory.csv")
        self.assertEqual(self.rows()[:-50], stored[:len(self.rows()) - 50])
