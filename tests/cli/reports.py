"""What the tests of the report share: made-up result folders, and the page's data."""
import base64
import json
import re
from array import array

from support import CommandTest


def unpack(text):
    return list(array({"i": "H", "f": "f", "d": "d"}[text[0]], base64.b64decode(text[1:] + "==")))


def values(series):
    return unpack(series)[1::2]


class ReportTest(CommandTest):
    def make_folder(self, name, rows, events=(), header="t,id,x,y,vx,vy", **summary):
        (self.folder / name).mkdir()
        for file, lines in ("trajectory", [header, *rows]), ("events", ["t,event,i,j", *events]):
            self.write(f"{name}/{file}.csv", "\n".join(lines) + "\n")
        self.write(f"{name}/summary.json",
                   json.dumps({"format": 1, "command": "audit", "verdict": "holds", **summary}))
        return name

    def run_bundled(self, name, *settings):
        self.veriflock("run", name, "-o", name, *[f"--set={s}" for s in settings], status=None)
        return name

    def report(self, *folders):
        self.veriflock("report", *folders, "-o", "page.html")
        return self.folder / "page.html"

    def runs(self, *folders):
        page = self.report(*folders).read_text()
        return json.loads(re.search(r'type="application/json">(.*)</script>', page)[1])["runs"]
