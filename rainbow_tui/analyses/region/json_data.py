"""A region as JSON."""

from collections.abc import Sequence
from dataclasses import asdict

from rainbow_tui.analyses.region import verdict as words
from rainbow_tui.analyses.region.compute import Region
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.views.json_output import JsonData, request_data


def _listed(estimates: Sequence[Estimate]) -> list[JsonData]:
    return [asdict(each) for each in estimates]


def region_data(region: Region) -> JsonData:
    measures, discordant = region.measures, region.discordant
    sites = [
        {
            "station": site.name,
            "n": site.n,
            "mean": site.mean,
            "ratios": site.ratios._asdict(),
            "discordancy": measures.discordancy[index],
            "discordant": site in discordant,
            "estimates": _listed(region.site_estimates[index]),
            "own_estimates": _listed(region.own[index] if region.own else ()),
        }
        for index, site in enumerate(region.sites)
    ]
    return request_data(region.request) | {
        "unit": region.unit or None,
        "verdict": measures.level.value,
        "ratios": measures.ratios._asdict(),
        "heterogeneity": dict(zip(("h1", "h2", "h3"), measures.heterogeneity, strict=True)),
        "z": measures.z,
        "distribution": region.distribution,
        "parameters": region.parameters,
        "correlation": region.correlation_used,
        "growth_curve": _listed(region.growth_curve),
        "sites": sites,
        "ungauged": _listed(region.ungauged),
        "notes": words.notes(region),
    }
