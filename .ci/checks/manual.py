"""Runs the commands of the README and the walk-through, and follows the manual's links."""

import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from urllib.parse import unquote

ROOT = Path(__file__).resolve().parents[2]
RUNNABLE = ["README.md", "docs/walkthrough.md"]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)")
# .ci/run and .ci/release test what cargo does.
PRELUDE = "set -euo pipefail\ncargo() { :; }\n"


def run_commands(page: Path, slotforge: Path) -> int:
    """Runs the page's shell blocks in order in an empty folder, and counts slotforge's commands."""
    blocks = [code for language, code in BLOCK.findall(page.read_text("utf-8")) if language in ("sh", "console")]
    with tempfile.TemporaryDirectory() as tools, tempfile.TemporaryDirectory() as folder:
        Path(tools, "slotforge").symlink_to(slotforge)
        environment = os.environ | {"PATH": tools + os.pathsep + os.environ["PATH"]}
        for code in blocks:
            # `set -e` overlooks a failure before &&.
            script = PRELUDE + code.replace(" && ", "\n")
            done = subprocess.run(["bash", "-c", script], cwd=folder, env=environment, capture_output=True, text=True)
            if done.returncode:
                sys.exit(f"{page}: exit status {done.returncode} from\n{code}\n{done.stdout}{done.stderr}")
    count = sum(len(re.findall(r"(?:^|&& )slotforge ", code, re.MULTILINE)) for code in blocks)
    if not count:
        sys.exit(f"{page}: no command was found")
    return count


def prose(page: Path) -> str:
    return BLOCK.sub("", page.read_text("utf-8"))


def anchors(page: Path) -> set[str]:
    """The anchors of the page's headings, by GitHub's rule."""
    headings = re.findall(r"^#+ +(.*?) *$", prose(page), re.MULTILINE)
    slugs = Counter(re.sub(r"[^\w\- ]", "", LINK.sub("", heading).lower()).replace(" ", "-") for heading in headings)
    return {f"{slug}-{repeat}" if repeat else slug for slug, count in slugs.items() for repeat in range(count)}


def broken_links(page: Path) -> list[str]:
    broken = []
    for link in LINK.findall(re.sub(r"`[^`\n]*`", "", prose(page))):
        if re.match(r"[a-z]+:", link):
            continue
        name, _, anchor = unquote(link).partition("#")
        target = page.parent / name if name else page
        if not target.exists() or anchor and anchor not in anchors(target):
            broken.append(f"{page.relative_to(ROOT)}: the link to {link} leads nowhere")
    return broken


def main(slotforge: str) -> None:
    for name in RUNNABLE:
        print(f"manual: {run_commands(ROOT / name, Path(slotforge).resolve())} commands of {name} ran")
    pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    if broken := [message for page in pages for message in broken_links(page)]:
        sys.exit("\n".join(broken))
    print(f"manual: the links of {len(pages)} pages resolve")


if __name__ == "__main__":
    main(sys.argv[1])
