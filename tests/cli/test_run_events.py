"""Events, contacts and poles, mostly of agents in free flight, whose times have closed forms."""
import math

from flights import MAIN_LAW, FlightTest

TANNER = "law=tanner range=1"
ZONES = "law=zones d0=0.25 d1=0.5 d2=1 repulsion=1 attraction=-1 kp=1e-30"
LONG_STEPS = "duration=10 output_interval=10"


class Events(FlightTest):
    def test_a_brief_link_inside_a_step(self):
        for depth in (1e-4, 1e-8, 1e-12):
            with self.subTest(depth):
                height = 1 - depth
                half = math.sqrt((1 - height) * (1 + height))
                agents = [(0, 0, 0, 0), (-5, height, 1, 0)]
                add, remove = self.fly(self.scenario(TANNER, agents, LONG_STEPS)).events()
                self.assertEqual((add[1], remove[1]), ("add", "remove"))
                self.assertAlmostEqual(add[0], 5 - half, delta=1e-9)
                self.assertAlmostEqual((remove[0] - add[0]) / half, 2, delta=0.1)

    def test_a_brief_dip_below_the_hysteresis_makes_a_lasting_link(self):
        for law in ("limited-delaunay", "disk"):
            scenario = self.scenario(f"law={law} range=1 shell=0.3 hysteresis=0.125",
                                     [(0, 0, 0, 0), (-5, 0.875 - 1e-10, 1, 0)], LONG_STEPS)
            (add,) = self.fly(scenario).events()
            self.assertAlmostEqual(add[0], 5 - math.sqrt(1.75e-10), delta=1e-9)

    def test_a_grazing_pair(self):
        for model, height in ((TANNER, 1), (TANNER, 1 + 2**-52), (ZONES, 1 + 2**-52)):
            agents = [(0, 0, 0, 0), (-5, height, 1, 0)]
            result = self.fly(self.scenario(model, agents, LONG_STEPS))
            self.assertEqual(result.events(), [])
            self.assertLess(result.measures["steps"], 100)

    def test_a_pair_that_stays_exactly_at_the_range(self):
        for model in (TANNER, MAIN_LAW):
            result = self.fly(self.scenario(model, [(0, 0, 1, 0), (0, 1, 1, 0)], LONG_STEPS))
            self.assertEqual((result.summary["links"], result.measures["events"]), (0, 0))

    def test_simultaneous_events_share_one_time_and_are_sorted(self):
        agents = [(2, 0, -1, 0), (0, 2, 0, -1), (-2, 0, 1, 0), (0, -2, 0, 1), (0, 0, 0, 0)]
        for law in ("limited-delaunay", "disk"):
            scenario = self.scenario(f"law={law} range=1 shell=0.3 hysteresis=0.1", agents,
                                     "duration=1.101")
            events = self.fly(scenario).events()
            self.assertEqual([event[1:] for event in events], [("add", i, 4) for i in range(4)])
            self.assertEqual(len({event[0] for event in events}), 1)
            self.assertAlmostEqual(events[0][0], 1.1, delta=1e-13)

    def test_a_flip_is_one_instant_with_the_removal_first(self):
        remove, add = [event for event in self.fly("switch-flip").events() if event[0] > 0]
        self.assertEqual((remove[:2], add[1]), ((add[0], "remove"), "add"))

    def test_an_event_on_the_end_of_a_step_comes_once(self):
        for model in (TANNER, ZONES, "law=disk range=1.5 hysteresis=0.5"):
            for start in (2 - 2**-51, 2, 2 + 2**-51):
                with self.subTest(model=model, start=start):
                    scenario = self.scenario(model, [(0, 0, 0, 0), (start, 0, -1, 0)],
                                             "duration=1.25 output_interval=0.25")
                    (add,) = self.fly(scenario).events()
                    self.assertAlmostEqual(add[0], 1, delta=1e-14)

    def test_sampling_holds_the_links_and_decides_at_the_end_too(self):
        scenario = self.scenario(TANNER, [(0, 0, 0, 0), (2.05, 0, -1, 0)],
                                 "duration=1.2 period=0.3")
        result = self.fly(scenario)
        self.assertEqual(result.events(), [(1.2, "add", 0, 1)])
        self.assertEqual(result.final()[1]["vx"], -1)

    def test_starts_full_of_ties(self):
        square = [(0.5 * x, 0.5 * y, 0.1 * y * y, 0.07 * x * y) for x in range(4) for y in range(4)]
        line = [(0.5 * x, 0, 0, (x * x % 7) / 10) for x in range(8)]
        for model in ("law=limited-delaunay range=1 shell=0.1 hysteresis=0.02",
                      "law=delaunay spacing=0.5"):
            for agents in (square, line):
                result = self.fly(self.scenario(model, agents, "duration=1 output_interval=0.01"))
                self.assertEqual(result.check("link-rule")["status"], "holds")

    def test_chattering_stops_the_run_and_points_to_sampling(self):
        result = self.fly("li-linear", "time.switching=continuous time.duration=20 agents.count=12",
                          status=3)
        self.assertRegex(result.stderr, r"chattering: by t = \S+ agents \d+ and \d+ .*sampled")
        self.assertFalse(result.summary["complete"])
        self.assertEqual(len(result.final()), 12)


class Contacts(FlightTest):
    def passing(self, height):
        return self.scenario(MAIN_LAW, [(0, 0, 0, 0), (-2, height, 40, 0)],
                             "duration=0.1 period=0.1")

    def test_a_contact_between_two_samples_is_found(self):
        for height in (0, 0.01, 0.019999):
            check = self.fly(self.passing(height), status=1).check("separation")
            self.assertEqual(check["agents"], [0, 1])
            self.assertAlmostEqual(check["first_time"], (2 - math.sqrt(0.02**2 - height**2)) / 40,
                                   delta=2e-7)

    def test_a_near_miss_is_none(self):
        self.assertEqual(self.fly(self.passing(0.020001)).check("separation")["status"], "holds")

    def test_a_pair_in_contact_at_a_sample_gets_no_link_and_the_run_goes_on(self):
        result = self.fly(self.passing(0.01), "time.period=0.05", status=1)
        self.assertEqual(result.events(), [])
        self.assertTrue(result.summary["complete"])


class Poles(FlightTest):
    def test_no_speed_carries_a_link_through_a_pole(self):
        for speed in (10, -10, 1000, -1000):
            for time in ("", "period=0.5"):
                with self.subTest(speed=speed, time=time):
                    scenario = self.scenario(MAIN_LAW, [(0, 0, 0, 0), (0.5, 0, speed, 0)],
                                             f"duration={5 / abs(speed)} {time}")
                    result = self.fly(scenario)
                    left, right = result.final()
                    self.assertTrue(0.02 < right["x"] - left["x"] < 1)
                    self.assertEqual(result.measures["events"], 0)

    def test_what_binary64_cannot_follow_is_undecided(self):
        for speed in (1e12, 1e200):
            scenario = self.scenario(MAIN_LAW, [(0, 0, 0, 0), (0.5, 0, speed, 0)])
            result = self.fly(scenario, status=3)
            self.assertFalse(result.summary["complete"])
            self.assertNotIn(b"nan", self.contents()["trajectory.csv"])

    def test_a_flock_far_from_the_origin_moves_alike(self):
        finals = []
        for shift in (0, 2**20):
            agents = [(shift, 0, 0, 0), (shift + 0.5, 0, 3, 1), (shift, 0.75, 0, -2)]
            finals.append(self.fly(self.scenario(MAIN_LAW, agents, "duration=0.2")).final())
        for near, far in zip(*finals):
            self.assertAlmostEqual(near["vx"], far["vx"], delta=1e-6)
