"""Draws ratios as an SVG bar chart."""

ROW = 20
LEFT = 150
SCALE = 380
TOP = 34


def label(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{text}</text>'


def draw(title: str, ratios: dict[str, float]) -> str:
    """One bar for each ratio, the least first, against a line at 1."""
    width = LEFT + SCALE * max(1.0, *ratios.values()) + 60
    bottom = TOP + ROW * len(ratios)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{bottom + 26}"'
        ' font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        label(LEFT, 20, title),
    ]
    for row, (name, ratio) in enumerate(sorted(ratios.items(), key=lambda item: item[1])):
        y = TOP + ROW * row
        colour = "#3b7dbf" if ratio <= 1 else "#d1812c"
        parts += [
            label(LEFT - 8, y + 12, name, "end"),
            f'<rect x="{LEFT}" y="{y}" width="{SCALE * ratio:.0f}" height="15" fill="{colour}"/>',
            label(LEFT + SCALE * ratio + 5, y + 12, f"{ratio:.2f}"),
        ]
    parts += [
        f'<path d="M{LEFT + SCALE} {TOP - 4}V{bottom + 4}" stroke="gray" stroke-dasharray="4"/>',
        label(LEFT + SCALE, bottom + 18, "GHC", "middle"),
        "</svg>",
    ]
    return "\n".join(parts) + "\n"
