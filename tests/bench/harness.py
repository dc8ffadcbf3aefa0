"""Timing and reporting for the benchmarks. Times are CPU seconds."""
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    output: str


class Bench:
    def __init__(self, build, work, repeats):
        self.veriflock = build / "veriflock"
        self.programs = build / "tests" / "bench"
        self.work = work
        self.repeats = repeats
        self.disagreements = []

    def once(self, *command, given=None, to=None, statuses=(0,)):
        """GNU time measures the peak: a child of this process would inherit ours."""
        usage = self.work / "usage"
        before = children_seconds()
        with open(to or self.work / "output", "w") as output:
            done = subprocess.run(["time", "-q", "-f", "%M", "-o", usage, *map(str, command)], text=True,
                                  input=given, stdout=output, stderr=subprocess.PIPE)
        if done.returncode not in statuses:
            raise RuntimeError(f"{command} gave {done.returncode}: {done.stderr}")
        return Run(children_seconds() - before, 1024 * int(usage.read_text()),
                   "" if to else (self.work / "output").read_text())

    def best(self, *command, key=lambda run: run.seconds, **options):
        return min((self.once(*command, **options) for _ in range(self.repeats)), key=key)

    def agree(self, what, holds):
        if not holds:
            self.disagreements.append(what)
            print(f"  THE ANSWERS DISAGREE: {what}", flush=True)


def in_turns(timers, rounds=7, turn=1.0):
    """The mean of each timer's seconds. They take turns of at least `turn` seconds, so that all meet the
    same noise: the least of some runs would favour a short one, which can fit into a quiet spell."""
    means = [0.0] * len(timers)
    for _ in range(rounds):
        for k, timer in enumerate(timers):
            seconds = []
            while sum(seconds) < turn:
                seconds.append(timer())
            means[k] += sum(seconds) / len(seconds) / rounds
    return means


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def compare(work, peer, ours, theirs, target=None, note=""):
    """`target` is how many times as fast we mean to be."""
    verdict = "" if target is None else f"target {target:g}: {'met' if theirs >= target * ours else 'MISSED'}"
    print(f"  {work:40} {ours:8.3f} s   {peer:13} {theirs:8.3f} s {theirs / ours:7.2f} times as fast   "
          f"{verdict}{'; ' if verdict and note else ''}{note}", flush=True)
