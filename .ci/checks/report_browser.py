"""Opens a report in headless Chromium, and reads its PDF back with Poppler.

Usage: report_browser.py PATH_TO_SLOTFORGE
"""

import fcntl
import http.server
import json
import os
import select
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

NAMES = ["Özlem Işık ğş", "Größe ß", "=1+1<script>"]
WIDTHS = [1280, 390]
PATIENCE_S = 120

# Gives what is wrong with the layout: a page wider than the screen, and labels that collide or are cut off.
LAYOUT = """(() => {
  const faults = [], root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) faults.push('the page scrolls sideways');
  if (document.scripts.length) faults.push('the page has a script');
  for (const plot of document.querySelectorAll('.plots svg')) {
    const frame = plot.getBoundingClientRect(), slack = frame.width / 160;
    const labels = [...plot.querySelectorAll('text')].map(t => [t.textContent, t.getBoundingClientRect()]);
    labels.forEach(([text, a], index) => {
      if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1)
        faults.push(`${plot.ariaLabel}: ${text} is cut off`);
      for (const [other, b] of labels.slice(0, index))
        if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack
            && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack)
          faults.push(`${plot.ariaLabel}: ${text} covers ${other}`);
    });
  }
  return faults;
})()"""


class Tab:
    """One tab, driven by the DevTools protocol over a pair of pipes."""

    def __init__(self, commands: int, replies: int) -> None:
        self.commands, self.replies = commands, replies
        self.unread = b""
        self.count = 0
        self.events: list[dict[str, Any]] = []
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Network", "Runtime", "Log"):
            self.call(f"{domain}.enable")

    def receive(self) -> dict[str, Any]:
        while b"\0" not in self.unread:
            assert select.select([self.replies], [], [], PATIENCE_S)[0], "Chromium does not answer"
            chunk = os.read(self.replies, 1 << 20)
            assert chunk, "Chromium has ended"
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, **params: Any) -> dict[str, Any]:
        self.count += 1
        command = {"id": self.count, "method": method, "params": params, **self.session}
        os.write(self.commands, json.dumps(command).encode() + b"\0")
        while (message := self.receive()).get("id") != self.count:
            pass
        assert "result" in message, message
        return message["result"]

    def evaluate(self, expression: str) -> Any:
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in reply, reply
        return reply["result"].get("value")

    def faults(self, page: Path, width: int) -> list[str]:
        """Opens `page` on a screen of `width`, and gives its errors, its requests and its faults of layout."""
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=900, deviceScaleFactor=1, mobile=False)
        self.events.clear()
        self.call("Page.navigate", url=page.as_uri())
        while not any(event["method"] == "Page.loadEventFired" for event in self.events):
            self.receive()
        faults: list[str] = self.evaluate(LAYOUT)
        for event in self.events:
            method, params = event["method"], event["params"]
            if method == "Network.requestWillBeSent":
                if not (url := params["request"]["url"]).startswith(("file:", "data:")):
                    faults.append(f"request: {url}")
            elif method == "Log.entryAdded" and params["entry"]["level"] in ("error", "warning"):
                faults.append(f"console: {params['entry']['text']}")
            elif method in ("Runtime.consoleAPICalled", "Runtime.exceptionThrown"):
                faults.append(f"console: {params}")
        return faults


@contextmanager
def browser() -> Iterator[Tab]:
    """A tab of a fresh Chromium, which can resolve no host's name."""
    (their_in, commands), (replies, their_out) = os.pipe(), os.pipe()

    def place_pipes() -> None:
        # Chromium reads commands from descriptor 3 and answers on 4.
        copies = [fcntl.fcntl(end, fcntl.F_DUPFD, 10) for end in (their_in, their_out)]
        os.dup2(copies[0], 3)
        os.dup2(copies[1], 4)

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [
            "chromium",
            "--headless",
            "--disable-gpu",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--remote-debugging-pipe",
            f"--user-data-dir={profile}",
            *(["--no-sandbox"] if os.geteuid() == 0 else []),
        ]
        process = subprocess.Popen(command, preexec_fn=place_pipes, close_fds=False, stderr=subprocess.DEVNULL)
        os.close(their_in)
        os.close(their_out)
        try:
            yield Tab(commands, replies)
        finally:
            process.terminate()
            process.wait()


def check_the_check(tab: Tab, folder: Path) -> None:
    """A page with a broken drawing and a picture from a server of our own must be caught."""

    class Quiet(http.server.BaseHTTPRequestHandler):
        def log_message(self, *_: Any) -> None:
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Quiet) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = folder / "bad.html"
        drawing = '<svg><path d="MNaN"/><text y="20">one</text><text y="20">two</text></svg>'
        page.write_text(f'<img src="http://127.0.0.1:{server.server_port}/"><div class="plots">{drawing}</div>')
        found = "\n".join(tab.faults(page, WIDTHS[0]))
        server.shutdown()
    assert all(sign in found for sign in ("request: http", "attribute d", "two covers one")), found


def check_pdf(pdf: Path, words: list[str]) -> None:
    """The PDF holds each of `words`, only embedded fonts, and no picture."""

    def poppler(*command: str | Path) -> str:
        return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout

    text = " ".join(poppler("pdftotext", "-raw", "-enc", "UTF-8", pdf, "-").split())
    missing = [word for word in words if word not in text]
    assert not missing, missing
    fonts = poppler("pdffonts", pdf).splitlines()[2:]
    assert fonts and all(font.split()[-5] == "yes" for font in fonts), fonts
    assert not poppler("pdfimages", "-list", pdf).splitlines()[2:]


def main(binary: str) -> None:
    with tempfile.TemporaryDirectory() as name, browser() as tab:
        folder = Path(name)
        check_the_check(tab, folder)
        subprocess.run([binary, "init", folder / "demo"], check=True, stdout=subprocess.DEVNULL)
        project = folder / "demo/project.toml"
        text = project.read_text(encoding="utf-8")
        for old, new in zip(["Thesis board", "Thesis HFSS", "Example"], NAMES):
            text = text.replace(f'name = "{old}"', f'name = "{new}"')
        project.write_text(text, encoding="utf-8")
        command = [binary, "report", project, "-o", folder / "out", "--set", "band.points=41"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

        for width in WIDTHS:
            faults = tab.faults(folder / "out/report.html", width)
            assert not faults, (width, faults)
        shown = tab.evaluate("document.body.innerText")
        assert all(name in shown for name in NAMES)
        headings = tab.evaluate("[...document.querySelectorAll('h2, h3, h4, td.number')].map(h => h.textContent)")
        check_pdf(folder / "out/report.pdf", NAMES + headings)
    print(f"report.html is sound at {WIDTHS} px, and report.pdf holds its {len(headings)} headings and numbers")


if __name__ == "__main__":
    main(sys.argv[1])
