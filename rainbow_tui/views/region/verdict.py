"""What a regional analysis says in words."""

from collections import Counter

from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.estimates import (
    EXTRAPOLATION_FACTOR,
    estimate_name,
    headline_estimate,
)
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.region.analysis import ASSUMED_CORRELATION, Region
from rainbow_tui.engine.region.measures import (
    ACCEPTABLE_Z,
    DOUBTFUL_H,
    FEWEST_FOR_DISCORDANCY,
    HETEROGENEOUS_H,
)
from rainbow_tui.engine.region.sites import some_names
from rainbow_tui.views.applications.beside import with_interval
from rainbow_tui.views.page.blocks import Tone
from rainbow_tui.views.page.numbers import number, with_unit

_MANY_NIL = 0.1
_CORRELATED = 0.2


def label_of(distribution: str) -> str:
    return DISTRIBUTIONS[distribution].label


def homogeneity(region: Region) -> str:
    h1 = region.measures.heterogeneity[0]
    return "homogeneous" if h1 < DOUBTFUL_H else "doubtful" if h1 < HETEROGENEOUS_H else "heterogeneous"


def tone(region: Region) -> Tone:
    if homogeneity(region) == "heterogeneous":
        return "bad"
    return "good" if homogeneity(region) == "homogeneous" and _fits(region) else "caution"


def _fits(region: Region) -> bool:
    return region.distribution in region.measures.acceptable


def h1_text(region: Region) -> str:
    return f"H1 = {number(region.measures.heterogeneity[0], 2)}"


def region_sentence(region: Region) -> str:
    verb = {"homogeneous": "form", "doubtful": "may not form", "heterogeneous": "do not form"}
    sentence = (
        f"These {len(region.sites)} stations {verb[homogeneity(region)]} one region ({h1_text(region)})."
    )
    if discordant := [site.name for site in region.discordant]:
        several = len(discordant) > 1
        sentence += f" {some_names(discordant, 3)} {'are' if several else 'is'} unlike the rest"
        return sentence + (
            f": check {'their records' if several else 'its record'}."
            if homogeneity(region) == "homogeneous"
            else " and may not belong."
        )
    if homogeneity(region) != "homogeneous":
        return f"{sentence} {region.farthest.name} belongs least."
    return sentence + " None stands apart." * (len(region.sites) >= FEWEST_FOR_DISCORDANCY)


def fit_sentence(region: Region) -> str:
    measures, name = region.measures, region.distribution
    z = f"(Z = {number(measures.z[name], 2)})"
    if _fits(region):
        return f"The {label_of(name)} fits{' best' * (name == measures.by_fit[0])} {z}."
    if name == measures.by_fit[0]:
        return f"No distribution fits well; the {label_of(name)} comes closest {z}."
    return f"The {label_of(name)} does not fit {z}; the {label_of(measures.by_fit[0])} is closer."


def value_sentence(region: Region) -> str:
    if region.ungauged:
        estimate, mean = headline_estimate(region.ungauged), number(region.pooling.mean, digits=6)
        value = with_interval(estimate, region.request, region.unit)
        return f"Where the mean is {with_unit(mean, region.unit)}, the {estimate_name(estimate)} is {value}."
    estimate = headline_estimate(region.growth_curve)
    value = with_interval(estimate, region.request, "times its mean")
    return f"A station's {estimate_name(estimate)} is {value}."


def verdict(region: Region) -> str:
    return f"{region_sentence(region)} {fit_sentence(region)} {value_sentence(region)}"


def warnings(region: Region) -> tuple[str, ...]:
    """The gravest first."""
    found: list[str] = []
    sites, name = region.sites, region.distribution
    if (state := homogeneity(region)) != "homogeneous":
        worst = (region.discordant or [region.farthest])[0].name
        found.append(
            f"The region is {'possibly ' * (state == 'doubtful')}heterogeneous, so one curve may not suit "
            "every station. Split it, or try " + remedy("drop", worst) + "."
        )
    if not _fits(region):
        found.append(
            f"The {label_of(name)} does not fit this region (|Z| is above {ACCEPTABLE_Z}), so its rarest "
            "values may be biased."
        )
    found += region.network.warnings
    for what, shared in ("unit", region.unit), ("kind", region.kind):
        if shared and (silent := [site.name for site in sites if not getattr(site, what)]):
            found.append(
                f"The {what} of values is not stated at {some_names(silent)}: it is taken as {shared}."
            )
    if len(sites) < FEWEST_FOR_DISCORDANCY:
        found.append(f"With only {len(sites)} stations, H is weak and a discordant one cannot be found.")
    counts = Counter((site.n, site.mean, site.ratios) for site in sites)
    if copies := [site.name for site in sites if counts[site.n, site.mean, site.ratios] > 1]:
        found.append(f"{some_names(copies)} repeat each other's values, which are counted twice.")
    if dry := [s.name for s in sites if s.sample and s.sample.nil_count > _MANY_NIL * s.n]:
        found.append(
            f"Over a tenth of the years are nil at {some_names(dry)}. They are fitted as ordinary values, "
            "so the low end of the curve is rough."
        )
    if region.correlation is None and region.request.resamples:
        found.append(
            f"No shared years show how the stations correlate, so the bounds assume {ASSUMED_CORRELATION}. "
            "If you know it, give " + remedy("correlation") + "."
        )
    said: dict[str, list[str]] = {}
    for site in sites:
        for warning in site.sample.warnings if site.sample else ():
            said.setdefault(warning, []).append(site.name)
    return (*found, *(f"{some_names(names, 2)}: " + warning for warning, names in said.items()))


def kind_note(region: Region) -> str:
    if region.kind or not any(site.sample for site in region.sites):
        return ""
    return (
        "Nothing says what the yearly values are, so each station's own estimate takes them as maxima. "
        "If they are not, set " + remedy("statistic") + "."
    )


def notes(region: Region) -> tuple[str, ...]:
    found = [*region.network.notes, *filter(None, [kind_note(region)])]
    if region.correlation_used >= _CORRELATED:
        found.append(
            f"The stations' correlation, {region.correlation_used:.2f}, lowers H and inflates Z. "
            "The bounds allow for it."
        )
    if region.pooling.mean:
        found.append("The bounds for the ungauged site take its mean as exact.")
    return tuple(found)


def reach_note(region: Region) -> str:
    if not any(each.extrapolated for each in region.growth_curve):
        return ""
    years = region.independent_years
    return (
        f"* Extrapolated: rarer than once in {EXTRAPOLATION_FACTOR * years:.0f} years. Correlated as they "
        f"are, the records are worth about {years:.0f}."
    )


def in_force(region: Region) -> str:
    sites = region.sites
    years = [year for site in sites for year in site.years]
    dropped = region.pooling.drop
    parts = [
        f"{min(years)}-{max(years)}" if years else "",
        f"{sum(site.n for site in sites):,} station-years",
        f"dropped {some_names(dropped, 2)}" if dropped else "none dropped",
        f"unit {region.unit}" if region.unit else "no unit set",
    ]
    return " · ".join(filter(None, parts))
