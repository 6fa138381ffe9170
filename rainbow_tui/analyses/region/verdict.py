"""What a regional analysis says in words."""

from rainbow_tui.analyses.region.compute import Region
from rainbow_tui.analyses.region.measures import FEWEST_FOR_DISCORDANCY, HeterogeneityLevel
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, estimate_name, headline_estimate
from rainbow_tui.engine.messages import list_names, remedy
from rainbow_tui.views.frequency.side_by_side import with_interval
from rainbow_tui.views.page.blocks import Tone
from rainbow_tui.views.page.numbers import number, with_unit

_CORRELATED = 0.2
# H compares how much the stations vary. It cannot show that their records are sound, so nor do these say so.
_FINDINGS = {
    HeterogeneityLevel.HOMOGENEOUS: "These {count} stations vary alike ({h1}).",
    HeterogeneityLevel.DOUBTFUL: "These {count} stations may not vary alike ({h1}).",
    HeterogeneityLevel.HETEROGENEOUS: "These {count} stations do not vary alike ({h1}).",
}


def label_of(distribution: str) -> str:
    return DISTRIBUTIONS[distribution].label


def tone(region: Region) -> Tone:
    level = region.measures.level
    if level is HeterogeneityLevel.HETEROGENEOUS:
        return "bad"
    return "good" if level is HeterogeneityLevel.HOMOGENEOUS and region.fits else "caution"


def h1_text(region: Region) -> str:
    return f"H1 = {number(region.measures.heterogeneity[0], 2)}"


def region_sentence(region: Region) -> str:
    finding = _FINDINGS[region.measures.level].format(count=len(region.sites), h1=h1_text(region))
    return f"{finding} {_odd_stations_sentence(region)}".rstrip()


def _odd_stations_sentence(region: Region) -> str:
    alike = region.measures.level is HeterogeneityLevel.HOMOGENEOUS
    discordant = [site.name for site in region.discordant]
    names = list_names(discordant, 3)
    if len(discordant) > 1:
        if alike:
            return f"{names} are unlike the rest: check their records."
        return f"{names} are unlike the rest and may not belong."
    if discordant:
        if alike:
            return f"{names} is unlike the rest: check its record."
        return f"{names} is unlike the rest and may not belong."
    if not alike:
        return f"{region.farthest.name} differs most."
    return "None stands apart." if len(region.sites) >= FEWEST_FOR_DISCORDANCY else ""


def fit_sentence(region: Region) -> str:
    measures, name = region.measures, region.distribution
    z = f"(Z = {number(measures.z[name], 2)})"
    if region.fits and name == measures.by_fit[0]:
        return f"The {label_of(name)} fits best {z}."
    if region.fits:
        return f"The {label_of(name)} fits {z}."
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
        f"dropped {list_names(dropped, 2)}" if dropped else "none dropped",
        f"unit {region.unit}" if region.unit else "no unit set",
    ]
    return " · ".join(filter(None, parts))
