"""The JSON of a regional analysis."""

from dataclasses import asdict

from rainbow_tui.analyses.region.compute import Region
from rainbow_tui.analyses.region.verdict import region_notes
from rainbow_tui.views.json_output import JsonData, request_data


def region_data(region: Region) -> JsonData:
    """Return the JSON of a regional analysis."""
    measures, discordant = region.measures, region.discordant
    sites = [
        {
            "station": site.name,
            "n": site.n,
            "mean": site.mean,
            "ratios": site.ratios._asdict(),
            "discordancy": measures.discordancy[index],
            "discordant": site in discordant,
            "estimates": list(map(asdict, region.site_estimates[index])),
            "own_estimates": list(map(asdict, region.own[index] if region.own else ())),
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
        "growth_curve": list(map(asdict, region.growth_curve)),
        "sites": sites,
        "ungauged": list(map(asdict, region.ungauged)),
        "notes": region_notes(region),
    }
