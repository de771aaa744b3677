"""How things draw themselves in Jupyter."""

from base64 import b64encode
from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape


@dataclass(frozen=True)
class Board:
    """A drawing of the board, seen from its slotted side."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


def images(plots: Iterable[tuple[str, bytes]]) -> str:
    """SVG files as images, so that their styles and ids stay apart."""
    style = "max-width:100%;background:white"
    return "".join(
        f'<img alt="{escape(name)}" style="{style}" src="data:image/svg+xml;base64,{b64encode(svg).decode()}">'
        for name, svg in plots
    )


def preformatted(text: str) -> str:
    return f"<pre>{escape(text)}</pre>"


def page(html: str) -> str:
    """A whole page in a frame, from which its scripts cannot reach the notebook."""
    style = "width:100%;height:800px;border:1px solid #ccc;background:white"
    # Without a base of its own, the page's links to its sections would open the notebook in the frame.
    html = '<base href="about:srcdoc">' + html
    return f'<iframe title="Report" sandbox="allow-scripts" style="{style}" srcdoc="{escape(html)}"></iframe>'
