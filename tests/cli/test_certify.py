"""`veriflock certify`, and what `run` says of its last state."""
import signal
import subprocess
import time
from decimal import Decimal, localcontext

from support import CASES, ROOT, VERIFLOCK, CommandTest, check_named, read_rows, read_summary

GOLDEN = ROOT / "golden"
WALLS = "law = limited-delaunay\nrange = 1\nshell = 0.01\nhysteresis = 0.0001\n"
FREE = "law = formula\nlinks = within-range\nrange = 1\n[law]\nalign = 1\n"
UNLINKED = "law = formula\nlinks = within-range\nrange = 0.01\nshell = 0.05\n[law]\nalign = 0.001\n"


class CertifyTest(CommandTest):
    def scenario(self, model, agents, timing="duration = 1\noutput_interval = 0.25\n"):
        self.write("agents.csv", "x,y,vx,vy\n" + agents.replace(" ", "\n") + "\n")
        return self.write("scenario.ini", f"[agents]\nfile = agents.csv\n[time]\n{timing}[model]\n{model}")

    def certify(self, scenario, *options, status=0):
        self.done = self.veriflock("certify", scenario, "-o", "out", *options, status=status)
        self.out = self.folder / "out"
        self.summary = read_summary(self.out)
        return {check["name"]: check for check in self.summary["checks"]}

    def events(self):
        return [(Decimal(row["t"]), row["event"], int(row["i"]), int(row["j"]))
                for row in read_rows(self.out / "events.csv")]


class Enclosures(CertifyTest):
    def test_the_small_cases_have_the_bytes_of_the_corpus(self):
        for name in ("switch-add", "switch-flip", "switch-replace", "lemma2-below"):
            with self.subTest(name):
                self.certify(name)
                for file in ("trajectory.csv", "events.csv"):
                    self.assertEqual((self.out / file).read_bytes(), (GOLDEN / name / file).read_bytes())

    def test_every_printed_number_is_within_its_radius_of_twice_the_digits(self):
        self.certify("switch-flip", "--digits", 20)
        self.veriflock("golden", "switch-flip", "-o", "finer", "--digits", 40)
        radii = {row["t"]: row for row in read_rows(self.out / "radius.csv")}
        rows = read_rows(self.out / "trajectory.csv")
        self.assertEqual(set(radii), {row["t"] for row in rows})
        for row, finer in zip(rows, read_rows(self.folder / "finer" / "trajectory.csv"), strict=True):
            self.assertLess(Decimal(radii[row["t"]]["radius"]), Decimal("1e-21"))
            for column in ("x", "y", "vx", "vy"):
                self.assertLessEqual(abs(Decimal(row[column]) - Decimal(finer[column])),
                                     Decimal(radii[row["t"]]["printed_radius"]))

    def test_the_precision_rises_by_itself(self):
        """The solution is exp(-t), and an error grows as exp(t)."""
        self.certify(self.scenario("law = formula\n[law]\nown = q\n", "1,0,-1,0",
                                   "duration = 60\noutput_interval = 20\n"))
        self.assertGreater(len(self.summary["confirmation"]["solutions"]), 1)
        last = read_rows(self.out / "trajectory.csv")[-1]
        self.assertEqual(Decimal(last["x"]), Decimal(-60).exp().quantize(Decimal("1e-30")))

    def test_a_switch_may_fall_on_a_frame(self):
        self.certify(self.scenario(FREE, "0,0,0,0 1.5,0,-1,0"))
        self.assertEqual(self.events(), [(Decimal("0.5"), "add", 0, 1)])

    def test_an_own_term_may_change_its_formula_with_the_position(self):
        """Past x = 0.5 it brakes at 1, so that x = 0.5 + s - s^2 / 2 a time s later."""
        braking = "law = formula\n[law]\nown = [where(seamless(q.x < 0.5), 0, -1), 0]\n"
        self.certify(self.scenario(braking, "0.1,0,1,0"))
        self.assertEqual(Decimal(read_rows(self.out / "trajectory.csv")[-1]["x"]), Decimal("0.92"))

    def test_it_may_do_so_at_an_irrational_time(self):
        """It speeds up at 1 until t = sqrt(0.5), and then glides."""
        pushed = "law = formula\n[law]\nown = [where(t < sqrt(0.5), 1, 0), 0]\n"
        self.certify(self.scenario(pushed, "0,0,0,0"))
        with localcontext(prec=50):
            expected = (Decimal("0.5").sqrt() - Decimal("0.25")).quantize(Decimal("1e-30"))
        self.assertEqual(Decimal(read_rows(self.out / "trajectory.csv")[-1]["x"]), expected)

    def test_pairs_meet_across_the_faces_of_a_box(self):
        """They start half a box apart, and two boxes further."""
        checks = self.certify(self.scenario("box = 3 3\n" + UNLINKED, "0,0,0,0 7.5,3,2,0"), status=1)
        self.assertAlmostEqual(checks["separation"]["first_time"], 0.7)
        self.assertEqual(self.events()[0], (Decimal("0.745"), "add", 0, 1))

    def test_a_tie_across_a_box_is_exact(self):
        self.certify(self.scenario("box = 3.3 0\n" + FREE, "0.1,0,0,0 2.8,0.8,1,0"))
        self.assertEqual(self.events(), [(0, "add", 0, 1)])

    def test_a_tie_at_the_start_is_exact(self):
        """Both diagonals of a square are links, and one goes at once."""
        self.certify(self.scenario(WALLS, "0.1,0.1,-1,-1 0.7,0.1,0,0 0.7,0.7,0,0 0.1,0.7,0,0",
                                   "duration = 0.05\n"))
        self.assertEqual([event[1:] for event in self.events()[5:]], [("add", 2, 3), ("remove", 0, 2)])
        self.assertEqual({event[0] for event in self.events()}, {0})

    def test_radii_that_binary64_cannot_tell_apart_keep_their_order(self):
        near, far = "where(x < 1, 1, 0)", "where(x < 1 + 1e-20, 1, 0)"
        for align in (f"{near} + {far}", f"{far} + {near}"):
            with self.subTest(align):
                self.certify(self.scenario(f"law = formula\n[law]\nalign = {align}\n", "0,0,0,0 1.5,0,-1,0"))
                self.assertEqual(self.events(), [(Decimal("0.49999999999999999999"), "add", 0, 1)])

    def test_report_opens_the_folder(self):
        self.certify("switch-add")
        self.veriflock("report", "out", "-o", "out.html")
        self.assertIn('"certify"', (self.folder / "out.html").read_text())

    def test_an_interrupted_run_resumes_to_the_same_bytes(self):
        command = ["certify", "small-delaunay-continuous", "--set", "time.duration=1", "-o"]
        self.veriflock(*command, "whole")
        rows = self.folder / "out" / "incomplete" / "radius.csv"
        with subprocess.Popen([VERIFLOCK, *command, "out"], cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not (rows.exists() and rows.read_text().count("\n") > 2):
                time.sleep(0.002)
            process.send_signal(signal.SIGINT)
            said = process.stdout.read()
        if process.returncode != 3:
            self.skipTest("it ended before the signal came")
        self.assertNotIn(b"holds", said)
        self.assertIn("resumed from", self.veriflock(*command, "out").stderr)
        for file in ("trajectory.csv", "events.csv", "radius.csv", "summary.json"):
            self.assertEqual((self.folder / "out" / file).read_bytes(),
                             (self.folder / "whole" / file).read_bytes())


class Violations(CertifyTest):
    def assert_violated_at(self, check, when):
        self.assertEqual(check["status"], "violated")
        self.assertLessEqual(Decimal(check["time_low"]), when)
        self.assertLessEqual(when, Decimal(check["time_high"]))
        self.assertLess(check["time_high"] - check["time_low"], 1e-12)

    def test_a_split_has_an_interval_for_its_time(self):
        for name in ("three-on-entry", "lemma2-above"):
            with self.subTest(name):
                checks = self.certify(name, status=1)
                self.assertEqual(checks["enclosure"]["status"], "holds")
                split = next(when for when, kind, _, _ in self.events() if kind == "remove")
                self.assert_violated_at(checks["connectivity"], split)

    def test_a_collision_of_unlinked_agents_within_a_step(self):
        checks = self.certify(self.scenario(UNLINKED, "0,0,0,0 -1,0.06,3,0"), status=1)
        self.assert_violated_at(checks["separation"], Decimal("0.92") / 3)
        self.assertEqual(checks["separation"]["agents"], [0, 1])

    def test_a_miss_by_a_hair_holds_and_a_touch_is_undecided(self):
        self.certify(self.scenario(UNLINKED, "0,0,0,0 -1,0.1000000000000000000000001,3,0"))
        checks = self.certify(self.scenario(UNLINKED, "0,0,0,0 -1,0.1,3,0"), status=3)
        self.assertEqual(checks["enclosure"]["status"], "holds")
        self.assertEqual(checks["separation"]["status"], "undecided")
        self.assertAlmostEqual(checks["separation"]["first_time"], 1 / 3)


class Doubts(CertifyTest):
    def assert_undecided(self, scenario, when, last_frame):
        checks = self.certify(scenario, status=3)
        self.assertFalse(self.summary["complete"])
        self.assertNotIn("holds", [check["status"] for check in checks.values()])
        self.assertAlmostEqual(checks["enclosure"]["first_time"], when)
        self.assertEqual(len(checks["enclosure"]["agents"]), 2)
        self.assertEqual(read_rows(self.out / "trajectory.csv")[-1]["t"], last_frame)

    def test_grazing(self):
        self.assert_undecided(self.scenario(FREE, "0,0,0,0 -0.6,1,1,0"), 0.6, "0.5")

    def test_a_tie_at_a_sample(self):
        timing = "duration = 1\noutput_interval = 0.25\nswitching = sampled\nperiod = 0.1\n"
        self.assert_undecided(self.scenario(FREE, "0,0,0,0 1.3,0,-1,0", timing), 0.3, "0.25")

    def test_a_lasting_tie(self):
        self.assert_undecided(self.scenario(WALLS, "0,0,0,0 0.6,0,0,0 0.6,0.6,0,0 0,0.6,0,0"), 0, "0")

    def test_a_pair_that_rests_where_an_equality_holds(self):
        law = "law = formula\n[law]\npull = where(x == 1, 1, 0)\n"
        self.assert_undecided(self.scenario(law, "0,0,0,0 1,0,0,0"), 0, "0")
        self.certify(self.scenario(law, "0,0,0,0 1.4,0,-1,0"))
        self.assertEqual(Decimal(read_rows(self.out / "trajectory.csv")[-1]["x"]), Decimal("0.4"))

    def test_a_law_is_refused_if_rounding_may_have_misread_it(self):
        """Each `tiny` is positive, and 0 or negative in binary64."""
        for tiny in ("(sqrt(1e20 + 1) - 1e10) * 1e10", "(sqrt(1e20 + 1) - 1e10) * 1e10 - 0.25"):
            for align in (f"where(z < {tiny}, 2, 1)", f"where(x < 0.1 or z < 0.01 + {tiny}, 1, 0)"):
                with self.subTest(align):
                    scenario = self.scenario(f"law = formula\n[law]\nalign = {align}\n", "0,0,0,0 0.4,0,1,0")
                    done = self.veriflock("certify", scenario, "-o", "out", status=2)
                    self.assertIn("too close to be ordered", done.stderr)

    def test_what_is_not_covered_is_refused_before_anything_is_written(self):
        for arguments, words in (
                (["he-random", "--set", "agents.count=129"], "limit of 128"),
                (["he-random", "--set", "time.integrator=euler", "--set", "time.step=0.01"], "fixed steps"),
                ([self.scenario("law = formula\n[law]\ninput = sum(dq * dot(dq, dp))\n", "0,0,0,0 1,0,0,0")],
                 "does not cover"),
                (["olfati-free", "--forever"], "--forever covers only"),
                (["small-disk-3d-sampled", "--forever"], "--forever covers only"),
                (["switch-add", "--digits", "0"], "digits")):
            with self.subTest(arguments):
                self.assertIn(words, self.veriflock("certify", *arguments, "-o", "out", status=2).stderr)
                self.assertFalse((self.folder / "out").exists())


class ForEver(CertifyTest):
    def test_a_small_flock_settles_after_its_last_switch(self):
        settled = self.certify("switch-add", "--forever", "--set", "time.duration=0.001")["settled"]
        self.assertEqual(self.summary["time"], 0.001)
        self.veriflock("run", "switch-add", "-o", "long", "--set", "time.duration=100")
        last = float(read_rows(self.folder / "long" / "events.csv")[-1]["t"])
        self.assertGreater(last, 0.001)
        self.assertAlmostEqual(settled["since"], last, places=6)
        self.assertGreater(settled["rate"], 0)

    def test_a_flock_that_heats_up_is_undecided(self):
        checks = self.certify("four-heating", "--forever", "--set", "time.duration=0.01",
                              "--set", "time.max_events=6", status=3)
        self.assertEqual((checks["enclosure"]["status"], checks["settled"]["status"]), ("holds", "undecided"))
        self.assertIn("time.max_events", checks["settled"]["detail"])

    def test_a_flock_that_has_split_is_undecided(self):
        checks = self.certify(self.scenario(WALLS, "0,0,0,0 5,0,1,0"), "--forever", status=3)
        self.assertEqual((checks["enclosure"]["status"], checks["settled"]["status"]), ("holds", "undecided"))
        self.assertIn("budget", checks["settled"]["detail"])

    def test_run_reports_on_its_last_state_and_keeps_its_status(self):
        for name, duration, settled in (("switch-add", 0.2, False), ("switch-add", 60, True),
                                        ("olfati-free", 0.1, None)):
            with self.subTest(name=name, duration=duration):
                self.veriflock("run", name, "-o", "run", "--set", f"time.duration={duration}")
                self.assertIs(read_summary(self.folder / "run")["settled"], settled)


class IndependentSolutions(CertifyTest):
    def assert_matches(self, case, digits):
        self.certify(case / "scenario.ini", "--digits", digits + 1, status=None)
        self.assertEqual(check_named(self.summary, "enclosure")["status"], "holds")
        for ours, theirs in (("trajectory.csv", "expected-final.csv"), ("events.csv", "expected-events.csv")):
            rows, expected = read_rows(self.out / ours), read_rows(case / theirs)
            rows = rows if ours == "events.csv" else rows[-len(expected):]
            for row, right in zip(rows, expected, strict=True):
                self.assertEqual(row.pop("event", None), right.pop("event", None))
                for column, value in right.items():
                    self.assertLess(abs(Decimal(row[column]) - Decimal(value)), Decimal(10) ** -digits)

    def test_the_main_law_to_29_digits(self):
        for case in sorted((CASES / "trajectories").iterdir()):
            with self.subTest(case.name):
                self.assert_matches(case, 29)

    def test_the_other_laws_to_19_digits(self):
        for case in sorted(self.outside("laws").iterdir()):
            with self.subTest(case.name):
                self.assert_matches(case, 19)
