"""The efficient frontier, and a plan's effect."""

import numpy as np

from eqloss_site import charts
from eqloss_site.charts import COLOURS, Chart, Figure, Frame
from eqloss_site.figures import money

from ..results.distributions import Data

_HOVER = "%{y:,.3r} after investing %{x:,.3r}"


def stops(result: Data) -> list[Data]:
    """The slider's positions: each budget at which a better plan comes within reach."""
    own = {"investment": result["investment"], "loss": result["expected_loss"]}
    useful = [p for p in result["frontier"] if p["useful"] and p["investment"] != own["investment"]]
    chosen = own | {"measures": result["taken"], "chosen": True}
    return sorted([*useful, chosen], key=lambda point: point["investment"])


def _marks(name: str, points: list[Data], symbol: str, size: int, colour: str) -> Figure:
    return charts.line(
        name,
        [point["investment"] for point in points],
        [point["investment"] + point["loss"] for point in points],
        colour,
        mode="markers",
        marker={"symbol": symbol, "size": size, "color": colour, "line": {"width": 2}},
        text=[charts.text(point.get("name", name)) for point in points],
        hovertemplate="%{text}: " + _HOVER,
        cliponaxis=False,
    )


def frontier_chart(result: Data) -> Chart:
    currency, positions = result["currency"], stops(result)
    chosen = next(point for point in positions if point.get("chosen"))
    by_investment = {p["investment"]: p["loss"] for p in [*result["frontier"], chosen]}
    x, losses = zip(*sorted(by_investment.items()), strict=True)
    totals = [investment + loss for investment, loss in zip(x, losses, strict=True)]
    lines = [
        charts.line(name, x, y, COLOURS[colour], hovertemplate=_HOVER)
        for name, y, colour in (
            ("Investment", x, "investment"),
            ("Remaining loss", losses, "total"),
            ("Total cost", totals, "ink"),
        )
    ]
    lines.append(_marks("Recommended", [chosen], "star", 17, COLOURS["indirect"]))
    if result["scenarios"]:
        lines.append(
            _marks("Your scenarios", result["scenarios"], "diamond", 10, COLOURS["direct"])
        )
    # Investing more than the whole loss cannot pay, and would squeeze what matters to one side.
    marked = [point["investment"] for point in (*positions, *result["scenarios"])]
    end = max(1.15 * max(marked), min(x[-1], max(3 * max(marked), totals[0] / 2)), 1)
    shown = [total for at, total in zip(x, totals, strict=True) if at <= end]
    shown += [end + float(np.interp(end, x, losses))]
    top = max(shown + [point["investment"] + point["loss"] for point in result["scenarios"]])

    def drawn(*more: Figure) -> Figure:
        across = charts.axis(f"Investment, {currency}", range=[-0.02 * end, 1.02 * end])
        up = charts.axis(f"Cost, {currency}", range=[0, 1.12 * top])
        return charts.figure([*lines, *more], across, up, height=420)

    frames = [
        Frame(
            f"With {money(point['investment'], currency)}: the expected loss is "
            f"{money(point['loss'], currency)}, and the total cost "
            f"{money(point['investment'] + point['loss'], currency)}",
            drawn(_marks("This budget", [point], "circle-open", 26, COLOURS["direct"])),
        )
        for point in positions
    ]
    note = "Each point is the plan that leaves the least loss for its price."
    return Chart(
        "frontier",
        "What each budget buys",
        note,
        drawn(),
        frames if len(frames) > 1 else [],
        "Budget",
        positions.index(chosen),
    )


def campus_exceedance(result: Data) -> Chart:
    lines = [
        charts.line(
            name,
            result[key]["exceedance"]["return_periods"],
            result[key]["exceedance"]["total"],
            "",
            hovertemplate="%{y:,.3r} once in %{x:,.3r} years",
        )
        | {"line": charts.series_line(n)}
        for n, (key, name) in enumerate({"before": "Today", "after": "With the plan"}.items())
        if key == "before" or result["taken"]
    ]
    x = charts.axis("Return period, years", type="log", tickformat=",")
    y = charts.axis(f"Total loss, {result['currency']}", rangemode="tozero")
    title = "The campus's loss that is exceeded once in so many years"
    note = "In one earthquake. Buildings on one site are shaken together."
    return Chart("exceedance", title, note, charts.figure(lines, x, y, height=420))
