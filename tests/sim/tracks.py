"""Draws driven tracks on the world's walls, as SVG."""

from .scene import demo_grid, wall_boxes

COLOURS = ["#0072b2", "#d55e00", "#009e73"]
LEGEND_ROW = 0.42


def rectangle(centre, size, style):
    x, y = centre[0] - size[0] / 2, centre[1] - size[1] / 2
    return f'<rect x="{x:g}" y="{y:g}" width="{size[0]:g}" height="{size[1]:g}" {style}/>'


def draw(runs):
    """`runs` maps a caption to the track, the robot's radius, and a (centre, size) box or None."""
    blocked, cell = demo_grid()
    height, width = (cells * cell for cells in blocked.shape)
    world = [rectangle(centre, size, 'fill="#3c3f46"') for centre, size in wall_boxes()]
    legend = []
    for row, (caption, (track, radius, box)) in enumerate(runs.items()):
        colour = COLOURS[row]
        points = " ".join(f"{x:.2f},{y:.2f}" for x, y in [*track[::3], track[-1]])
        line = f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-linejoin="round"'
        world.append(f'{line} stroke-width="{2 * radius}" stroke-linecap="round" opacity="0.18"/>')
        world.append(f'{line} stroke-width="0.035"/>')
        if box:
            dashed = f'fill="none" stroke="{colour}" stroke-width="0.04" stroke-dasharray="0.08"'
            world.append(rectangle(*box, dashed))
        baseline = 100 * (height + LEGEND_ROW * (row + 1))
        legend.append(f'<text x="15" y="{baseline:g}" fill="{colour}">{caption}</text>')
    total = 100 * (height + LEGEND_ROW * (len(runs) + 0.5))
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {100 * width:g} {total:g}"'
            ' font-family="sans-serif" font-size="26">',
            '<rect width="100%" height="100%" fill="white"/>',
            f'<g transform="matrix(100 0 0 -100 0 {100 * height:g})">',
            *world,
            "</g>",
            *legend,
            "</svg>\n",
        ]
    )
