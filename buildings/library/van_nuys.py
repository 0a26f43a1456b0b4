"""The assemblies of the Van Nuys hotel: figures from Porter, Beck and Shaikhutdinov's table 1."""

from .spec import ComponentSpec, CostSpec, DamageStateSpec, LibrarySpec, LimitStateSpec

# US consumer price index (CPI-U, annual averages) in 2011 over 2001.
PRICES_2001_TO_2011 = 224.939 / 177.1

# Damage, repair, median capacity and its dispersion, median cost and its dispersion.
_State = tuple[str, str, float, float, float, float]
_DRYWALL_PATCH: _State = ("Visible damage", "Patch", 0.0039, 0.17, 88, 0.2)


def _assembly(name: str, unit: str, size: float, *states: _State) -> ComponentSpec:
    structural = name.startswith("Nonductile")
    return ComponentSpec(
        name=name,
        group="Van Nuys hotel",
        category="structural" if structural else "nonstructural",
        demand="damage_index" if structural else "drift",
        directional=True,
        unit=unit,
        unit_size=size,
        price_factor=PRICES_2001_TO_2011,
        limit_states=[LimitStateSpec(median=s[2] or None, dispersion=s[3] or None) for s in states],
        damage_states=[
            DamageStateSpec(
                description=damage,
                repair=repair,
                cost=CostSpec(prices=[cost], quantities=[1], family="lognormal", spread=spread),
            )
            for damage, repair, _, _, cost, spread in states
        ],
    )


def load() -> LibrarySpec:
    repaint = "Repairs in the line of sight", "Paint", 0, 0
    return LibrarySpec(
        key="van-nuys",
        name="Van Nuys hotel assemblies",
        version="2004",
        credit="Porter, Beck and Shaikhutdinov (2004), table 1, after Beck and others (2002). "
        "Costs are in 2001 US dollars, and are raised by 27% to 2011 prices when used. The "
        "table gives paint a price but no fragility.",
        components={
            "stucco": _assembly(
                "Stucco finish, 7/8 in, on metal studs",
                *("ft2", 64),
                ("Cracking", "Patch", 0.012, 0.5, 125, 0.2),
            ),
            "drywall-finish": _assembly(
                "Drywall finish, 5/8 in, one side, on metal studs",
                *("ft2", 64),
                _DRYWALL_PATCH,
                ("Significant damage", "Replace", 0.0085, 0.23, 253, 0.2),
            ),
            "drywall-partition": _assembly(
                "Drywall partition, 5/8 in, one side, on metal studs",
                *("ft2", 64),
                _DRYWALL_PATCH,
                ("Significant damage", "Replace", 0.0085, 0.23, 525, 0.2),
            ),
            "concrete-member": _assembly(
                "Nonductile cast-in-place concrete beam or column",
                *("ea", 1),
                ("Light damage", "Epoxy", 0.080, 1.36, 8000, 0.42),
                ("Moderate damage", "Jacket", 0.31, 0.89, 20500, 0.4),
                ("Severe damage or collapse", "Replace", 0.71, 0.8, 34300, 0.37),
            ),
            "window": _assembly(
                "Sliding window, aluminium frame, heavy sheet glass",
                *("ea", 1),
                ("Cracking", "Replace", 0.023, 0.28, 180, 0.2),
            ),
            "paint-exterior": _assembly("Exterior paint", "ft2", 1, (*repaint, 1.45, 0.2)),
            "paint-interior": _assembly("Interior paint", "ft2", 1, (*repaint, 1.52, 0.2)),
        },
    )
