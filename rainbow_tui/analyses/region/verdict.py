"""The sentences that describe a regional analysis."""

from rainbow_tui.analyses.region.compute import Region
from rainbow_tui.analyses.region.compute_measures import FEWEST_FOR_DISCORDANCY
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.estimates import estimate_name, headline_estimate
from rainbow_tui.engine.messages import list_names, remedy
from rainbow_tui.views.estimates import EstimatePresenter
from rainbow_tui.views.page.blocks import Tone
from rainbow_tui.views.page.numbers import number, with_unit
from rainbow_tui.views.yearly.settings_line import join_settings

_CORRELATED = 0.2
# H compares how much the stations vary. It cannot show that their records are sound, so nor do these say so.
_FINDINGS = {
    "homogeneous": "These {count} stations vary alike ({h1}).",
    "doubtful": "These {count} stations may not vary alike ({h1}).",
    "heterogeneous": "These {count} stations do not vary alike ({h1}).",
}


def region_tone(region: Region) -> Tone:
    level = region.measures.heterogeneity_level
    if level == "heterogeneous":
        return "bad"
    return "good" if level == "homogeneous" and region.distribution_fits else "caution"


def h1_text(region: Region) -> str:
    """Write a region's heterogeneity measure, as `H1 = 0.62`."""
    return f"H1 = {number(region.measures.heterogeneity[0], 2)}"


def heterogeneity_sentence(region: Region) -> str:
    template = _FINDINGS[region.measures.heterogeneity_level]
    finding = template.format(count=len(region.sites), h1=h1_text(region))
    return f"{finding} {_odd_stations_sentence(region)}".rstrip()


def _odd_stations_sentence(region: Region) -> str:
    """Name the discordant stations, or else the one that differs most in a doubtful region."""
    alike = region.measures.heterogeneity_level == "homogeneous"
    discordant = [site.name for site in region.discordant_sites]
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
        return f"{region.most_divergent_site.name} differs most."
    return "None stands apart." if len(region.sites) >= FEWEST_FOR_DISCORDANCY else ""


def regional_fit_sentence(region: Region) -> str:
    name, best = region.distribution, region.measures.ranked_by_fit[0]
    label, z = DISTRIBUTIONS[name].label, f"(Z = {number(region.measures.z[name], 2)})"
    if region.distribution_fits:
        return f"The {label} fits best {z}." if name == best else f"The {label} fits {z}."
    if name == best:
        return f"No distribution fits well; the {label} comes closest {z}."
    return f"The {label} does not fit {z}; the {DISTRIBUTIONS[best].label} is closer."


def value_sentence(region: Region) -> str:
    """State the leading design value of the ungauged site, or else as a multiple of a station's mean."""
    estimates = region.ungauged_estimates or region.growth_curve
    estimate = headline_estimate(estimates)
    unit = region.unit if region.ungauged_estimates else "times its mean"
    value = EstimatePresenter(region.request, unit, [estimates]).with_interval(estimate)
    if not region.ungauged_estimates:
        return f"A station's {estimate_name(estimate)} is {value}."
    mean = with_unit(number(region.settings.mean, digits=6), unit)
    return f"Where the mean is {mean}, the {estimate_name(estimate)} is {value}."


def region_verdict(region: Region) -> str:
    """State a region's leading value, whether its stations are alike, and any doubt about the fit."""
    doubt = "" if region.distribution_fits else regional_fit_sentence(region)
    return f"{value_sentence(region)} {heterogeneity_sentence(region)} {doubt}".rstrip()


def assumed_maxima_note(region: Region) -> str:
    """Say that the stations' values were taken as maxima, if nothing tells what they are."""
    if region.kind or not any(site.sample for site in region.sites):
        return ""
    return (
        "Nothing says what the yearly values are, so each station's own estimate takes them as maxima. "
        "If they are not, set " + remedy("statistic") + "."
    )


def region_notes(region: Region) -> tuple[str, ...]:
    notes = [*region.network.notes, *filter(None, [assumed_maxima_note(region)])]
    if region.correlation_used >= _CORRELATED:
        notes.append(
            f"The stations' correlation, {region.correlation_used:.2f}, lowers H and inflates Z. "
            "The bounds allow for it."
        )
    if region.settings.mean:
        notes.append("The bounds for the ungauged site take its mean as exact.")
    return tuple(notes)


def region_settings_line(region: Region) -> str:
    years, dropped = [year for site in region.sites for year in site.years], region.settings.drop
    return join_settings(
        f"{min(years)}-{max(years)}" if years else "",
        f"{sum(site.n for site in region.sites):,} station-years",
        f"dropped {list_names(dropped, 2)}" if dropped else "none dropped",
        unit=region.unit,
    )
