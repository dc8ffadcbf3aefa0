"""Opens a report in headless Chromium, and runs a script in it."""
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from urllib.parse import unquote

CHROMIUM = shutil.which(os.environ.get("CHROMIUM", "chromium"))
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--window-size=1440,900",
         "--virtual-time-budget=10000", *["--no-sandbox"] * (os.geteuid() == 0)]
PROBE = (Path(__file__).parent / "browser_probe.js").read_text()
needs_chromium = unittest.skipUnless(CHROMIUM, "chromium is not installed")


def evaluate(page, body):
    """What the body of an async function returns. It may use the names of browser_probe.js."""
    text = page.read_text().replace("<style>", f"<script>{PROBE}</script><style>", 1)
    text += f'<script type="module">answer(async () => {{ {body} }});</script>'
    with tempfile.TemporaryDirectory() as scratch:
        probed = Path(scratch) / "page.html"
        probed.write_text(text)
        done = subprocess.run([CHROMIUM, *FLAGS, f"--user-data-dir={scratch}/profile", "--dump-dom",
                               probed.as_uri()], capture_output=True, text=True, timeout=1200)
    found = re.search(r'<html [^>]*data-answer="([^"]*)"', done.stdout)
    assert found, f"the page gave no answer: {done.stderr[-2000:]}"
    answer = json.loads(unquote(found[1]))
    assert not answer["faults"], answer["faults"]
    return answer["value"]
