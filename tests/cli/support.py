"""What the command-line tests share."""
import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("VERIFLOCK_BUILD", "build")
VERIFLOCK = BUILD / "veriflock"
CASES = ROOT / "tests" / "cases"
OUTSIDE = ROOT / os.environ.get("VERIFLOCK_CASES", "../shared/cases")
SANITIZED = bool(os.environ.get("VERIFLOCK_SANITIZED"))


def read_rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def read_summary(folder):
    return json.loads((Path(folder) / "summary.json").read_text())


def check_named(summary, name):
    return next(check for check in summary["checks"] if check["name"] == name)


class CommandTest(unittest.TestCase):
    """Gives each test a scratch folder, self.folder, in which the command runs."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def outside(self, name):
        if not (OUTSIDE / name).exists():
            self.skipTest(f"the outside case {name} is absent")
        return OUTSIDE / name

    def veriflock(self, *arguments, status=0, **options):
        """Runs the command, and asserts its exit status unless that is None."""
        done = subprocess.run([VERIFLOCK, *map(str, arguments)], capture_output=True, text=True,
                              cwd=self.folder, timeout=1200, **options)
        if status is not None:
            self.assertEqual(done.returncode, status, done.stdout[-2000:] + done.stderr[-2000:])
        return done
