"""Tables of figures, as text, as Markdown and as a chart."""

import math
import re
import unicodedata
from dataclasses import dataclass, field
from xml.sax.saxutils import escape


@dataclass
class Bar:
    name: str
    ratio: float
    target: float


@dataclass
class Table:
    title: str
    headings: list
    n_labels: int = 1  # The columns after these hold figures.
    rows: list = field(default_factory=list)
    notes: list = field(default_factory=list)
    bars: list = field(default_factory=list)

    def add(self, *cells):
        self.rows.append(cells)


def figure(value):
    decimals = 0 if value >= 99.95 else 1 if value >= 9.995 else 2
    return f"{value:.{decimals}f}"


def speed(size, seconds):
    return figure(size / seconds / 1e9)


def duration(seconds):
    for unit, scale in [("s", 1), ("ms", 1e3), ("µs", 1e6)]:
        if seconds * scale >= 1:
            return f"{figure(seconds * scale)} {unit}"
    return f"{seconds * 1e9:.0f} ns"


def times(ratio):
    return f"{figure(ratio) if isinstance(ratio, float) else ratio}×"


def verdict(is_met):
    return "met" if is_met else "missed"


def judge(ratio, target):
    """The last three cells of a row; the ratio is None if there was no peer."""
    if ratio is None:
        return ["-", f"{target:g}×", "no peer"]
    return [times(ratio), f"{target:g}×", verdict(ratio >= target)]


def measure_width(text):
    return sum(2 if unicodedata.east_asian_width(character) == "W" else 1 for character in text)


def as_text(table):
    rows = [table.headings, *table.rows] if table.rows else []
    widths = [max(map(measure_width, column)) for column in zip(*rows)]

    def pad(index, cell):
        padding = " " * (widths[index] - measure_width(cell))
        return cell + padding if index < table.n_labels else padding + cell

    lines = ["  ".join(pad(*cell) for cell in enumerate(row)).rstrip() for row in rows]
    return "\n".join([table.title, *lines, *table.notes])


def as_markdown(facts, tables):
    def line(cells):
        return "| " + " | ".join(re.sub(r"([\\|*_`<])", r"\\\1", cell) for cell in cells) + " |"

    parts = ["\n".join(f"- {fact}" for fact in facts)]
    for table in tables:
        rule = ["---" if index < table.n_labels else "--:" for index in range(len(table.headings))]
        parts.append(f"### {table.title}")
        if table.rows:
            parts.append("\n".join(map(line, [table.headings, rule, *table.rows])))
        parts += table.notes
    return "\n\n".join(parts) + "\n"


def as_chart(subtitle, tables):
    """Bars from 1× on a logarithmic scale, so that a loss points the other way."""
    bars = [bar for table in tables for bar in table.bars]
    values = [1, 2, *(bar.ratio for bar in bars), *(bar.target for bar in bars)]
    low, high = math.floor(math.log2(min(values))), math.ceil(math.log2(max(values)))
    left, right, top, step, width = 270, 750, 84, 22, 820
    bottom = top + step * len(bars)

    def place(ratio):
        return round(left + (math.log2(ratio) - low) / (high - low) * (right - left), 1)

    def text(x, y, content, more=""):
        return f'<text x="{x}" y="{y}" {more}>{escape(content)}</text>'

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="-20 0 {width + 20} {bottom + 36}" '
        f'width="{width}" font-family="sans-serif" font-size="13" fill="#241f31">',
        '<rect x="-20" width="100%" height="100%" fill="#fff"/>',
        text(16, 26, "libsearch’s speed as a multiple of its peer’s",
             'font-size="17" font-weight="bold"'),
        text(16, 46, subtitle),
        text(16, 64, "A black tick marks the target; blue meets it, orange does not."),
    ]
    for ratio in (2.0 ** power for power in range(low, high + 1)):
        parts += [f'<path d="M{place(ratio)} {top - 4}V{bottom}" '
                  f'stroke="{"#5e5c64" if ratio == 1 else "#deddda"}"/>',
                  text(place(ratio), bottom + 18, f"{ratio:g}×", 'text-anchor="middle"')]
    for index, bar in enumerate(bars):
        y = top + step * index
        start, end = sorted([place(1), place(bar.ratio)])
        parts += [text(left - 10, y + 13, bar.name, 'text-anchor="end"'),
                  f'<rect x="{start}" y="{y + 2}" width="{end - start:.1f}" height="14" '
                  f'fill="{"#3584e4" if bar.ratio >= bar.target else "#ff7800"}"/>',
                  f'<path d="M{place(bar.target)} {y}v18" stroke="#000" stroke-width="2"/>',
                  text(max(end, place(bar.target)) + 6, y + 13, times(bar.ratio))]
    return "\n".join([*parts, "</svg>"]) + "\n"
