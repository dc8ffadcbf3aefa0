"""Small scenarios for the tests of `veriflock run`."""
from support import CommandTest, check_named, read_rows, read_summary

MAIN_LAW = "law=limited-delaunay range=1 shell=0.01 hysteresis=0.0001"
RESULT_FILES = ("trajectory.csv", "events.csv", "measures.csv", "summary.json")


def as_options(settings):
    return [word for setting in settings.split()
            for word in ("--set", setting.replace(",", " "))]


class Result:
    def __init__(self, folder, done):
        self.folder, self.stdout, self.stderr = folder, done.stdout, done.stderr
        self.summary = read_summary(folder)
        self.measures = self.summary["measures"]

    def check(self, name):
        return check_named(self.summary, name)

    def rows(self, name="trajectory.csv"):
        return [{key: float(cell or "nan") for key, cell in row.items()}
                for row in read_rows(self.folder / name)]

    def final(self):
        return [row for row in self.rows() if row["t"] == self.summary["time"]]

    def events(self):
        return [(float(row["t"]), row["event"], int(row["i"]), int(row["j"]))
                for row in read_rows(self.folder / "events.csv")]


class FlightTest(CommandTest):
    def scenario(self, model, agents, time="duration=1", columns="x,y,vx,vy", more=""):
        """`model` and `time` are key=value words; a comma in a value separates numbers."""
        self.write("agents.csv",
                   columns + "\n" + "".join(",".join(map(str, row)) + "\n" for row in agents))
        lines = ["[model]", *model.split(), "[agents]", "file=agents.csv", "[time]", *time.split(),
                 *more.split()]
        return self.write("scenario.ini", "\n".join(lines).replace(",", " ") + "\n")

    def fly(self, scenario, settings="", status=0, into="out"):
        done = self.veriflock("run", scenario, "-o", into, *as_options(settings), status=status)
        return Result(self.folder / into, done)

    def contents(self, folder="out"):
        return {name: (self.folder / folder / name).read_bytes() for name in RESULT_FILES}

    def refuses(self, scenario, settings, *words):
        done = self.veriflock("run", scenario, "-o", "refused", *as_options(settings), status=2)
        self.assertEqual((done.stdout, len(done.stderr.splitlines())), ("", 1), done.stderr)
        for word in words:
            self.assertIn(word, done.stderr)
        self.assertFalse((self.folder / "refused").exists())
