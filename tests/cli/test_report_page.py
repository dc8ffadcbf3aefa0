"""The report in a browser."""
import math
from xml.etree import ElementTree

from browser import evaluate, needs_chromium
from reports import ReportTest
from support import CASES, check_named, read_summary

SVG = "{http://www.w3.org/2000/svg}"
OF_EACH_LAW = ["he-random", "small-disk-3d-sampled", "small-tanner-3d-continuous",
               "small-delaunay-continuous", "small-subgroups-3d-sampled", "small-fuzzy-3d",
               "small-zones-3d-sampled", "small-olfati-3d"]


def area(numbers):
    xs, ys = numbers[::2], numbers[1::2]
    return abs(sum(xs[k - 1] * ys[k] - xs[k] * ys[k - 1] for k in range(len(xs)))) / 2


@needs_chromium
class Page(ReportTest):
    def test_every_law_side_by_side(self):
        page = self.report(*[self.run_bundled(name, "time.duration=1") for name in OF_EACH_LAW])
        seen = evaluate(page, """
            const count = (name, kind) => figures(name).map((f) => pieces(kind, f).length);
            const drawn = () => figures("frame")[1].querySelector(".agents").getAttribute("d");
            const before = drawn();
            for (const kind of ["pointerdown", "pointermove"])
                one("svg", figures("frame")[1]).dispatchEvent(
                    new PointerEvent(kind, {bubbles: true, pointerId: 1, movementX: 40}));
            return {first: one("main > section").id, verdicts: texts(".verdict > header .badge"),
                    tops: figures("final").map((f) => f.offsetTop), turned: drawn() !== before,
                    agents: count("final", ".agents"), links: count("final", ".links"),
                    cells: count("final", ".cells"), trails: count("evolution", ".trail"),
                    vx: count("vx", ".curve"), vy: count("vy", ".curve"), vz: count("vz", ".curve"),
                    lengths: count("distances", ".curve"), energy: count("energy", ".curve"),
                    colours: new Set(all(".agents", figures("final")[4])
                                     .map((path) => path.getAttribute("fill"))).size};""")
        summaries = [read_summary(self.folder / name) for name in OF_EACH_LAW]
        counts = [run["agentCount"] for run in self.runs(*OF_EACH_LAW)]
        spatial = [n * ("3d" in name) for n, name in zip(counts, OF_EACH_LAW)]
        links = [summary["links"] for summary in summaries]
        self.assertEqual(len({summary["scenario"]["model"]["law"] for summary in summaries}), 8)
        self.assertEqual(seen, {
            "first": "verdicts", "verdicts": [summary["verdict"] for summary in summaries],
            "tops": seen["tops"][:1] * 8, "turned": True, "agents": counts, "links": links,
            "cells": [n - m for n, m in zip(counts, spatial)], "trails": counts, "vx": counts,
            "vy": counts, "vz": spatial, "lengths": links, "colours": 2,
            "energy": [int(check_named(summary, "energy-ledger")["status"] == "holds")
                       for summary in summaries]})

    def test_a_violation_leads_to_its_frame_and_agents_and_the_controls_work(self):
        page = self.report(self.run_bundled("three-on-entry", "time.output_interval=0.1"))
        seen = evaluate(page, """
            const state = () => [one("#clock").textContent, texts(".blamed")];
            const click = (element) => {
                element.dispatchEvent(new MouseEvent("click", {bubbles: true}));
                return state();
            };
            const seen = {start: state(), card: click(all(".checks .finding")[1]),
                          chart: click(all(".mark", figures("vx")[0]).pop()),
                          track: click(one("#track button")), back: click(one("#back"))[0]};
            one("#slider").value = 1;
            one("#slider").dispatchEvent(new Event("input"));
            seen.end = state()[0];
            seen.playing = [click(one("#play"))[0], one("#play").textContent];
            one("#show-cells").click();
            one("#show-names").click();
            seen.layers = [all(".cells").length, texts(".names text", figures("frame")[0])];
            return seen;""")
        end = read_summary(self.folder / "three-on-entry")["time"]
        self.assertEqual(seen, {
            "start": ["t = 0", []], "card": ["t = 1.4", ["1", "2"]],
            "chart": ["t = 1.2", seen["chart"][1]], "track": ["t = 1.4", ["1", "2"]],
            "back": "t = 1.3", "end": f"t = {end:g}", "playing": ["t = 0", "Pause"],
            "layers": [0, ["0", "1", "2"]]})
        self.assertIn("1", seen["chart"][1])

    def test_cells_scales_and_saved_figures(self):
        self.make_folder("two", ["0,0,0,0,1,0", "0,1,0.5,0,1,0"], ["0,add,0,1"], range=1)
        self.run_bundled("four-heating", "time.duration=2")
        seen = evaluate(self.report("two", "four-heating", self.run_bundled("switch-add")), """
            const ticks = () => figures("energy").slice(1).map((f) => texts(".tick", f));
            const seen = {cells: pieces(".cells", figures("frame")[0]), own: ticks(),
                          link: pieces(".links", figures("frame")[0])[0],
                          stems: pieces(".stems", figures("jumps")[1]).length,
                          one: await saved(one("button", figures("energy")[1])),
                          six: await saved(all("#sheets button")[1])};
            one("#share-axes").click();
            return {...seen, shared: ticks()};""")
        radius = seen["link"][2] - seen["link"][0]
        disc_less_segment = radius ** 2 * (2 * math.pi / 3 + math.sqrt(3) / 4)
        self.assertEqual([round(area(c) / disc_less_segment, 2) for c in seen["cells"]], [1, 1])
        self.assertLessEqual({"100", "1000"}, set(seen["own"][0]))
        self.assertNotEqual(*seen["own"])
        self.assertEqual(*seen["shared"])
        self.assertGreater(seen["stems"], 10)
        self.assertEqual(seen["one"]["name"], "four-heating-energy.svg")
        self.assertNotIn("transient", seen["one"]["text"])
        labels = [text.text or "" for text in
                  ElementTree.fromstring(seen["six"]["text"]).iter(SVG + "text")]
        self.assertEqual([text[1] for text in labels if text.startswith("(")], list("abcdef"))

    def test_text_from_files_stays_text_and_odd_numbers_are_drawn_around(self):
        markup = "</script><!--<b id=made>&amp;@DATA@\x01"
        rows = ["0,0,0,0,0,0", "0,1,1,0,0,0", "1,0,nan,0,inf,0", "1,1,1e300,0,1e300,0"]
        self.make_folder("<b id=made>", rows, ["0,add,0,1"], agent_names=[markup, "b"], range=1,
                         warning=markup, scenario={markup: {"law": markup}},
                         diagnosis={"status": markup, "summary": markup, "causes": []},
                         checks=[{"name": markup, "status": "violated", "detail": markup,
                                  "first_time": 1, "agents": [0]}])
        self.make_folder("lone", ["1700000000.5,0,5e9,5e9"], header="t,id,x,y")
        seen = evaluate(self.report("<b id=made>", "lone"), """
            one(".checks .finding").click();
            return {made: all("#made").length, check: one(".checks strong").textContent,
                    folder: one("h3").textContent, rings: all(".blamed").length,
                    lone: pieces(".agents", figures("final")[1]).length,
                    file: (await saved(one("button", figures("frame")[0]))).text};""")
        self.assertIn("&amp;@DATA@", "".join(ElementTree.fromstring(seen.pop("file")).itertext()))
        self.assertEqual(seen, {"made": 0, "check": markup, "folder": "<b id=made>", "rings": 1,
                                "lone": 1})

    def test_an_audit_leads_with_its_diagnosis(self):
        self.veriflock("audit", CASES / "audit/wrong-half-gradient.csv", "-o", "audit",
                       "--scenario", CASES / "audit/scenario.ini", status=1)
        diagnosis = read_summary(self.folder / "audit")["diagnosis"]["summary"]
        verdict, callout, curves = evaluate(self.report("audit"), """
            return [one(".badge").textContent, one(".callout").textContent,
                    all(".curve", figures("energy")[0]).length];""")
        self.assertEqual((verdict, curves), ("violated", 1))
        self.assertIn(diagnosis, callout)
