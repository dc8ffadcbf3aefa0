"""Every law through `veriflock run`: what it checks, its closed forms, its keys and columns."""
import cmath
import math

from flights import MAIN_LAW, FlightTest

RULES = "rule_centres=-1,0,0.4 rule_widths=0.3,0.3,0.1 rule_outputs=-20,0,1"
LAWS = {
    "limited-delaunay": "range=1 shell=0.1 hysteresis=0.02",
    "disk": "range=1 shell=0.1 hysteresis=0.02",
    "tanner": "range=1",
    "delaunay": "spacing=0.7",
    "subgroups": "k1=5 [group.1] spacing=0.7",
    "fuzzy": f"spacing=0.7 {RULES}",
    "zones": "d0=0.4 d1=0.6 d2=1 repulsion=3,-2 attraction=0,-1",
    "olfati-saber": "spacing=0.7 c1=1 c2=1"}
PLANAR = ("limited-delaunay", "delaunay")
SMOOTH = ("fuzzy", "olfati-saber")
FLAT = [(0, 0, 0.3, 0.9), (0.5, 0.1, 0.8, 0.2), (0.2, 0.7, 0.1, 0.4), (1.1, 0.6, -0.9, 0.5),
        (0.9, 1.4, 0.2, -0.7)]
SPACE = "x,y,vx,vy,z,vz"


def model_of(law):
    return f"law={law} {LAWS[law]}"


def mean(agents, column, weights=None):
    weights = weights or [1] * len(agents)
    return sum(w * agent[column] for w, agent in zip(weights, agents)) / sum(weights)


def damped(error, rate, stiffness, damping, time):
    """The solution of e'' = -stiffness e - damping e'."""
    root = cmath.sqrt(damping**2 - 4 * stiffness)
    a, b = (root - damping) / 2, (-root - damping) / 2
    return (((rate - b * error) * cmath.exp(a * time) - (rate - a * error) * cmath.exp(b * time))
            / (a - b)).real


class EveryLaw(FlightTest):
    def test_the_claims_hold_in_each_kind_of_switching_and_dimension(self):
        lifted = [(*agent, 0.1 * k * k % 0.5, 0.3 - 0.2 * k) for k, agent in enumerate(FLAT)]
        for law in LAWS:
            for time in ("",) if law in SMOOTH else ("", "period=0.02"):
                for agents, columns in ((FLAT, "x,y,vx,vy"), (lifted, SPACE))[:2 - (law in PLANAR)]:
                    with self.subTest(law=law, time=time, columns=columns):
                        result = self.fly(self.scenario(model_of(law), agents,
                                                        f"duration=1 {time}", columns))
                        held = {check["name"] for check in result.summary["checks"]
                                if check["status"] == "holds"}
                        self.assertIn("energy-ledger", held)
                        self.assertTrue(held & {"momentum", "centre-tracking"})
                        self.assertTrue(all(check["detail"] for check in result.summary["checks"]))
                        self.assertLess(result.check("energy-ledger")["drift"], 1e-8)

    def test_a_plane_in_space_moves_as_the_plane(self):
        for law in LAWS.keys() - PLANAR:
            with self.subTest(law):
                flat = self.fly(self.scenario(model_of(law), FLAT)).final()
                upright = [(x, 0, vx, 0, y, vy) for x, y, vx, vy in FLAT]
                for a, b in zip(flat, self.fly(self.scenario(model_of(law), upright,
                                                             columns=SPACE)).final()):
                    self.assertAlmostEqual(math.hypot(a["x"] - b["x"], a["y"] - b["z"], b["y"]), 0,
                                           delta=1e-9)

    def test_the_delaunay_laws_refuse_three_dimensions(self):
        for law in PLANAR:
            scenario = self.scenario(model_of(law), [(*agent, 0, 0) for agent in FLAT],
                                     columns=SPACE)
            self.refuses(scenario, "", law, "three dimensions")
        self.refuses("he-random", "model.dimension=3", "three dimensions")

    def test_a_smooth_law_refuses_sampling(self):
        for law in SMOOTH:
            self.refuses(self.scenario(model_of(law), FLAT), "time.period=0.1", "smooth")

    def test_a_key_of_another_law_is_an_error(self):
        users = {"model.link_rule=on-entry": ["limited-delaunay"], "model.kp=1": ["zones"],
                 "model.hysteresis=0.01": ["limited-delaunay", "disk"], "model.a=1": SMOOTH[1:],
                 "leader.velocity=1": SMOOTH, "environment.gradient=1": ["zones"],
                 "group.1.spacing=1": ["subgroups"], "leader.1.velocity=1": ["subgroups"]}
        for law in LAWS:
            scenario = self.scenario(model_of(law), FLAT)
            for setting in (setting for setting in users if law not in users[setting]):
                with self.subTest(law=law, setting=setting):
                    self.refuses(scenario, setting, f"{law} does not use", setting.split("=")[0])

    def test_a_column_of_another_law_is_an_error(self):
        for column in ("mass", "damping", "group"):
            agents = [(*agent, k + 1) for k, agent in enumerate(FLAT)]
            self.refuses(self.scenario(MAIN_LAW, agents, columns="x,y,vx,vy," + column), "", column)

    def test_the_ledger_outlasts_agents_that_merge(self):
        result = self.fly("olfati-led", "agents.seed=2 time.duration=60", status=1)
        self.assertIn("coincide", result.check("separation")["detail"])
        self.assertEqual(result.check("energy-ledger")["status"], "holds")

    def test_one_agent_is_a_flock(self):
        for law in LAWS:
            self.assertTrue(self.fly(self.scenario(model_of(law), FLAT[:1])).summary["flocked"])


class ClosedForms(FlightTest):
    def test_free_flocks_keep_their_mean_velocity(self):
        for law in ("limited-delaunay", "disk", "tanner", "delaunay"):
            final = self.fly(self.scenario(model_of(law), FLAT, "duration=2")).final()
            self.assertAlmostEqual(mean(final, "x"), 0.54 + 2 * 0.1, delta=1e-12)

    def test_a_pair_at_its_spacing_stays_there(self):
        for law, spacing in (("limited-delaunay", math.sqrt(0.52)), ("disk", math.sqrt(0.52)),
                             ("tanner", 0.5), ("delaunay", 0.7), ("zones", 0.5)):
            pair = [(0, 0, 0, 0), (spacing, 0, 0, 0)]
            left, right = self.fly(self.scenario(model_of(law), pair)).final()
            self.assertAlmostEqual(right["x"] - left["x"], spacing, delta=1e-12)

    def test_the_centre_of_a_led_flock(self):
        leader = "position=2,0 velocity=0.5,0"
        for model, section, stiffness, damping in (
                (model_of("olfati-saber"), "[leader]", 1, 1),
                ("law=olfati-saber spacing=0.7 c1=0.1 c2=3", "[leader]", 0.1, 3),
                (model_of("subgroups"), "[leader.1]", 0.2, 0.2),
                ("law=subgroups divide_by_size=no c1=2 [group.1] spacing=0.7", "[leader.1]", 2, 1)):
            with self.subTest(model):
                scenario = self.scenario(model, FLAT, "duration=3", more=f"{section} {leader}")
                self.assertAlmostEqual(mean(self.fly(scenario).final(), "x"),
                                       3.5 + damped(0.54 - 2, 0.1 - 0.5, stiffness, damping, 3),
                                       delta=1e-10)

    def test_each_fuzzy_centre_follows_a_circling_leader(self):
        masses = [0.5, 1, 1.5, 2, 0.7]
        agents = [(*agent, mass, 0.3) for agent, mass in zip(FLAT, masses)]
        for centre, weights in (("mass", masses), ("geometric", None)):
            result = self.fly(self.scenario(
                f"{model_of('fuzzy')} centre={centre} k1=2", agents, "duration=3",
                "x,y,vx,vy,mass,damping", "[leader] position=3,1 centre=1,1 angular_velocity=0.5"))
            start = result.rows()[:5]
            error = damped(mean(start, "x", weights) - 3, mean(start, "vx", weights), 2, 1, 3)
            self.assertAlmostEqual(mean(result.final(), "x", weights),
                                   1 + 2 * math.cos(1.5) + error, delta=1e-10)
            self.assertEqual(result.summary["masses"], masses)

    def test_zones_take_on_the_gradient_of_the_environment(self):
        scenario = self.scenario(model_of("zones"), FLAT, more="[environment] gradient=-0.4,0")
        self.assertAlmostEqual(mean(self.fly(scenario).final(), "vx"), -0.4 + 0.5 * math.exp(-5),
                               delta=1e-11)
        check = self.fly(scenario, "environment.amplitude=1,0 environment.wavenumber=1,0"
                         ).check("energy-ledger")
        self.assertEqual(check["status"], "not-applicable")
        self.assertIn("same for all", check["detail"])


class GroupsAndLeaders(FlightTest):
    def two_groups(self, gap, leaders=""):
        return self.scenario("law=subgroups [group.1] spacing=1 [group.2] spacing=3",
                             [(0, 0, 0, 0, 1), (gap, 0, 0, 0, 2)], "duration=0.5",
                             "x,y,vx,vy,group", leaders)

    def test_only_the_agent_that_senses_is_pushed(self):
        result = self.fly(self.two_groups(2), "model.c1=0 model.c2=0")
        near_sighted, far_sighted = result.final()
        self.assertEqual(near_sighted["x"], 0)
        self.assertGreater(far_sighted["x"], 2)
        self.assertIn("not mutual", result.check("energy-ledger")["detail"])
        self.assertEqual(result.check("energy-ledger")["status"], "not-applicable")

    def test_the_ledger_opens_when_the_groups_part(self):
        result = self.fly(self.two_groups(3.5, "[leader.2] position=20,0"))
        ((parted, *_),) = [event for event in result.events() if event[1] == "remove"]
        self.assertEqual(result.check("energy-ledger")["status"], "holds")
        self.assertIn(f"from t = {parted:.9g}", result.check("energy-ledger")["detail"])

    def test_mistakes(self):
        scenario = self.two_groups(2)
        for settings, word in (("group.2.spacing=", "group 2"), ("group.1.range=0.5", "below"),
                               ("leader.1.motion=uniform", "leader.1.velocity"),
                               ("leader.1.motion=rest leader.1.velocity=1,0", "uniform"),
                               ("leader.1.velocity=1,0 leader.1.angular_velocity=1", "motion"),
                               ("leader.3.position=1,0", "[group.3]"),
                               ("leader.position=1,0", "[leader.N]"),
                               ("group.64.spacing=1", "0 to 63")):
            with self.subTest(settings):
                self.refuses(scenario, settings, word)
        for mass in (0, -1):
            self.refuses(self.scenario(model_of("fuzzy"), [(0, 0, 0, 0, mass)],
                                       columns="x,y,vx,vy,mass"), "", "mass")
