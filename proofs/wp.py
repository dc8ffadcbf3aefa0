"""Runs Frama-C's WP on one file, and reads its answer."""
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

ROOT = Path(__file__).resolve().parents[1]
INCLUDES = ["-Isrc", "-I."]
OPTIONS = [
    "-c11", "-machdep", "gcc_x86_64", f"-cpp-extra-args={' '.join(INCLUDES)}",
    "-warn-signed-downcast", "-wp", "-wp-rte", "-wp-model", "Typed+float", "-wp-par", "1",
    "-wp-declarations-terminate", "-wp-definitions-terminate",
    # Steps decide, since they repeat from one machine to the next; time is only a backstop.
    "-wp-steps", "2000000",
]
# Smoke tests have no category of their own, so they are what is left. Calls need none, since what
# they promise is proved.
SMOKE_OPTIONS = ["-wp-smoke-tests", "-wp-no-smoke-dead-call", "-wp-smoke-timeout", "1",
                 "-wp-steps", "400000",
                 "-wp-prop=-@ensures,-@requires,-@assert,-@invariant,-@assigns,-@lemma,-@variant,"
                 "-@terminates"]


@dataclass(frozen=True)
class Unit:
    path: str
    provers: str


@dataclass(frozen=True)
class Outcome:
    proved: int
    total: int  # 0 if Frama-C gave no tally
    open_goals: list[str]
    log: str

    @property
    def complete(self) -> bool:
        """Frama-C exits with 0 whatever it proved, so only the tally counts."""
        return 0 < self.proved == self.total and not self.open_goals and not self.doubts

    @property
    def doubts(self) -> list[str]:
        """Warnings that WP skipped or assumed something."""
        return re.findall(r"^.*(?:not yet implemented|Missing assigns|Missing decreases|Neither code "
                          r"nor|Missing RTE|Memory model hypotheses|[Ii]gnor|Skipped).*$", self.log, re.M)


def read_units() -> list[Unit]:
    lines = (ROOT / "proofs" / "units.txt").read_text().splitlines()
    return [Unit(*line.split()) for line in lines if line and not line.startswith("#")]


def prepare(work: Path) -> None:
    (work / "cache").mkdir(parents=True, exist_ok=True)
    template = (ROOT / "proofs" / "why3.conf.in").read_text()
    (work / "why3.conf").write_text(template.replace("@DIR@", str(ROOT / "proofs")))


def run(unit: Unit, work: Path, seconds: int, extra: Sequence[str] = (), tree: Path = ROOT) -> Outcome:
    command = ["frama-c", *OPTIONS, "-wp-prover", unit.provers, "-wp-timeout", str(seconds),
               "-wp-cache", "update", "-wp-cache-dir", str(work / "cache"), *extra, unit.path]
    log = subprocess.run(command, cwd=tree, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                         env={**os.environ, "PWD": str(tree), "WHY3CONFIG": str(work / "why3.conf")},
                         check=False).stdout
    tally = re.search(r"Proved goals: *(\d+) */ *(\d+)", log)
    open_goals = re.findall(r"\] Goal typed_(\S+)(?: : (?!Valid).*)?$", log, re.M)
    open_goals += re.findall(r"\[Failed\] Smoke-test typed_(\S+)", log)
    return Outcome(int(tally[1]) if tally else 0, int(tally[2]) if tally else 0, open_goals, log)


def run_smoke_tests(unit: Unit, work: Path, tree: Path = ROOT) -> Outcome:
    """Looks for contradictory preconditions and invariants, and for dead code."""
    return run(Unit(unit.path, "z3lin"), work, 1, SMOKE_OPTIONS, tree)
