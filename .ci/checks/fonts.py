"""Reads Chinese, Japanese and Korean names back from a report and a drawing with Poppler.

Usage: fonts.py SLOTFORGE

It needs a font with those scripts, such as Debian's fonts-wqy-microhei.
"""

import json
import re
import subprocess
import sys
import tempfile
import unicodedata
from pathlib import Path

TITLE = "缝隙天线 office アンテナ 안테나"
LONG = "基片集成波导缝隙阵列天线" * 6
LAMINATE = "高频板材 " + "罗杰斯层压板" * 8
# In a plane of private use, which no font fills.
UNKNOWN = "\U0010fffd"
CUT = "angle_deg,level_db\n" + "".join(f"{angle},{max(-30, -(angle**2) / 25)}\n" for angle in range(-90, 91))


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8")


def check_pdf(pdf: Path, words: list[str]) -> None:
    """The PDF holds each of `words` in embedded fonts, and no text reaches the edge of a page."""
    text = re.sub(r"[\s\u200b]", "", run("pdftotext", "-raw", "-enc", "UTF-8", pdf, "-").stdout)
    missing = [word for word in words if "".join(word.split()) not in text]
    assert not missing, missing
    fonts = run("pdffonts", pdf).stdout.splitlines()[2:]
    assert all(font.split()[-5] == "yes" for font in fonts), fonts
    assert any("DejaVu" not in font for font in fonts), fonts
    boxes = run("pdftotext", "-bbox", pdf, "-").stdout
    width = float(re.findall(r'<page width="([\d.]+)"', boxes)[0])
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) < width - 20


def main(slotforge: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        # The second name is spelt in separate letters, as macOS does.
        measured, simulated = folder / "测量_25GHz.csv", folder / unicodedata.normalize("NFD", "모의_25GHz.csv")
        for path in (measured, simulated):
            path.write_text(CUT, encoding="utf-8")

        def compare(name: str) -> str:
            files = ["--measured", str(measured), "--simulated", str(simulated)]
            return run(slotforge, "compare", *files, "--name", name, "-o", folder / "out").stderr

        assert "boxes" not in compare(f"{TITLE} {LONG}")
        check_pdf(folder / "out/report.pdf", [TITLE, LONG, "测量_25GHz.csv", "모의_25GHz.csv"])
        assert f'report.pdf shows boxes for "{UNKNOWN}"' in compare(f"{TITLE} {UNKNOWN}")

        project = Path(__file__).parents[2] / "tests/data/one-slot-board"
        laminate = [f"laminate.material={LAMINATE}", "laminate.copper=35um"]
        done = run(slotforge, "fab", project, *(f"--set={key}" for key in laminate), "-o", folder / "board", "--json")
        assert "boxes" not in done.stderr
        check_pdf(Path(json.loads(done.stdout)["zip"].replace(".zip", "-drawing.pdf")), [LAMINATE])
    print("report.pdf and the drawing print Chinese, Japanese and Korean, and a character without a font is warned of")


if __name__ == "__main__":
    main(sys.argv[1])
