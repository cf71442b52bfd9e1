"""A forecast as a plotly figure: the observed years, then a line within its intervals."""

from __future__ import annotations

from typing import Any

import pandas as pd

_COLOURS = {"female": "200, 82, 0", "male": "17, 112, 170"}
_OTHER_COLOUR = "87, 96, 108"


def fan_chart(rows: pd.DataFrame, value: str, title: str) -> Any:
    """`rows` has sex, year, is_projected and `value`, with bounds `_lower`, `_upper` and maybe
    the narrower `_lower_80` and `_upper_80`."""
    import plotly.graph_objects as go

    figure = go.Figure(layout={"title": title, "template": "simple_white", "yaxis_title": "Years"})
    for sex, own in rows.sort_values("year").groupby("sex"):
        colour = _COLOURS.get(sex, _OTHER_COLOUR)
        ahead = own[own.is_projected]
        shared = {"legendgroup": sex, "mode": "lines"}
        for level, suffix in ((95, ""), (80, "_80")):
            if f"{value}_lower{suffix}" in own:
                figure.add_scatter(
                    x=[*ahead.year, *ahead.year[::-1]],
                    y=[*ahead[f"{value}_lower{suffix}"], *ahead[f"{value}_upper{suffix}"][::-1]],
                    name=f"{sex}, {level}% interval",
                    fill="toself",
                    fillcolor=f"rgba({colour}, 0.15)",
                    line={"width": 0},
                    hoverinfo="skip",
                    showlegend=False,
                    **shared,
                )
        past = own[~own.is_projected]
        joined = pd.concat([past[past.year < ahead.year.min()].tail(1), ahead])
        for part, name, dash in ((past, sex, "solid"), (joined, f"{sex}, forecast", "dot")):
            line = {"color": f"rgb({colour})", "dash": dash}
            figure.add_scatter(x=part.year, y=part[value], name=name, line=line, **shared)
    return figure
