"""The pages and the JSON of a design storm."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

import numpy as np

from rainbow_tui.analyses.idf.inference import inference_sentence
from rainbow_tui.analyses.idf.pages import idf_settings_line, inference_json, intensity_unit
from rainbow_tui.analyses.storm.compute import DesignStorm
from rainbow_tui.analyses.storm.request import StormRequest
from rainbow_tui.engine.dated.periods import HOUR, duration_label, duration_text
from rainbow_tui.engine.messages import count_with_noun, decimals_for, list_names
from rainbow_tui.views.estimates import EstimatePresenter, result_tone
from rainbow_tui.views.json_output import JsonData, sample_and_request_json
from rainbow_tui.views.page.axes import array_layer
from rainbow_tui.views.page.blocks import Axis, Block, Cell, Chart, Column, Facts, Page, Reading, Table, Tick
from rainbow_tui.views.page.numbers import number, number_cell, period_text, stacked, titled, with_unit
from rainbow_tui.views.page.tables import RETURN_PERIOD_COLUMN, period_cell, select_columns, table_of
from rainbow_tui.views.yearly.series import notes_paragraphs

# A table of more blocks would fit beside the bars on no screen.
_MOST_BLOCKS_BESIDE = 48
_LONGEST_IN_MINUTES = 3 * HOUR


def storm_presenter(storm: DesignStorm) -> EstimatePresenter:
    return EstimatePresenter(storm.whole.fitted[0].analysis.request, storm.whole.unit, [[storm.depth]])


def _depth_source_sentence(storm: DesignStorm) -> str:
    idf = storm.whole
    if idf.shape:
        return inference_sentence(idf.shape, idf.maxima.shortest)
    if storm.depth_source == "interpolated":
        return (
            f"It is interpolated between {list_names([duration_text(each.minutes) for each in idf.curves])}."
        )
    return f"It comes from {idf.fitted[0].analysis.sample.n} years of measured maxima."


def _allowance_sentences(request: StormRequest) -> list[str]:
    sentences = []
    if request.area:
        sentences.append(f"It is reduced for {request.area:g} km².")
    if request.uplift_percent:
        sentences.append(f"It has {request.uplift_percent:+g} % for the climate.")
    return sentences


def verdict(storm: DesignStorm) -> str:
    request = storm.request
    depth = storm_presenter(storm).with_interval(storm.depth)
    period, length = period_text(request.return_period), duration_label(request.length)
    answer = f"The {period}-year, {length} storm brings {depth}."
    sentences = [answer, _depth_source_sentence(storm)]
    if storm.parts and storm.parts.shape and not storm.whole.shape:
        sentences.append("Its blocks are inferred.")
    return " ".join([*sentences, *_allowance_sentences(request)])


def _blocks_sentences(storm: DesignStorm) -> str:
    blocks = f"{count_with_noun(len(storm.blocks), 'block')} of {duration_text(storm.block)}"
    if storm.pattern:
        return f"It has {blocks}, in the pattern of {storm.pattern.name}."
    text = f"It has {blocks}, alternating about a peak at {storm.request.peak_percent:g} % of its length."
    if storm.parts and storm.parts.shape:
        step = duration_text(storm.parts.maxima.shortest)
        return f"{text} The depths of durations under {step} are inferred, not measured."
    return text


def _basis_items(storm: DesignStorm) -> list[tuple[str, str]]:
    """Say in labelled sentences how the depth and the blocks were made."""
    request, point = storm.request, storm_presenter(storm).value_text(storm.point_depth)
    items = [
        ("Depth", f"The recommended depth at a point is {point}. {_depth_source_sentence(storm)}"),
        ("Blocks", _blocks_sentences(storm)),
    ]
    if request.area:
        text = f"The areal reduction for {request.area:g} km² is a factor of {request.areal_factor:.3f}"
        items.append(("Area", f"{text}, by the curves of the US Weather Bureau's TP-29."))
    if request.uplift_percent:
        items.append(
            ("Climate", f"An uplift of {request.uplift_percent:g} % is added as a climate allowance.")
        )
    return items


def _depth_table(storm: DesignStorm) -> Table:
    presenter, length = storm_presenter(storm), storm.request.length
    row = {
        RETURN_PERIOD_COLUMN: period_cell(storm.request.return_period),
        Column("length", "Length", export="Length (minutes)"): Cell(duration_text(length), length),
    }
    row |= presenter.value_cell(storm.depth, "Depth") | presenter.limit_cells(storm.depth)
    return table_of("depth", "Depth of the storm", [row])


def blocks_table(storm: DesignStorm) -> Table:
    unit, hourly = storm.whole.unit, HOUR / storm.block
    decimals, intensity_decimals = (
        decimals_for([max(storm.blocks)]),
        decimals_for([max(storm.blocks) * hourly]),
    )
    # The small blocks of a long storm must not read as nothing.
    decimals += min(storm.blocks) < 10**-decimals * 5
    rows = [
        {
            Column("start", "Start\n(min)", export="Start (minutes)"): number_cell(index * storm.block, 0),
            Column("end", "End\n(min)", export="End (minutes)"): number_cell((index + 1) * storm.block, 0),
            Column("depth", stacked("Depth", unit)): number_cell(depth, decimals),
            Column("intensity", stacked("Intensity", intensity_unit(unit))): number_cell(
                depth * hourly, intensity_decimals
            ),
            Column("cumulative", stacked("So far", unit), export=titled("Cumulative", unit)): number_cell(
                so_far, decimals
            ),
        }
        for index, (depth, so_far) in enumerate(zip(storm.blocks, accumulate(storm.blocks), strict=True))
    ]
    total = with_unit(number(storm.depth.value, decimals), unit)
    return table_of(
        "blocks", "Blocks", rows, f"The blocks add up to the depth before it is rounded, {total}."
    )


def _block_readings(storm: DesignStorm, minutes_per_unit: int) -> Iterator[Reading]:
    """Read off each block in the digits of the table of blocks."""
    unit, table = (
        storm.whole.unit,
        select_columns(blocks_table(storm), ("start", "end", "depth", "intensity")),
    )
    for index, (start, end, depth, intensity) in enumerate(table.rows):
        rain, rate = with_unit(depth.text, unit), with_unit(intensity.text, intensity_unit(unit))
        middle = (index + 0.5) * storm.block / minutes_per_unit
        yield Reading(middle, storm.blocks[index], f"Minutes {start.text} to {end.text}: {rain}, or {rate}")


def _hyetograph(storm: DesignStorm) -> Chart:
    length = storm.request.length
    label, per_unit = ("Minutes", 1) if length <= _LONGEST_IN_MINUTES else ("Hours", HOUR)
    edges = np.arange(0, length + 1, storm.block) / per_unit
    # The ends come first, then the halves, quarters and so on that are whole numbers.
    places = dict.fromkeys(
        length * part / parts / per_unit for parts in (1, 2, 4) for part in range(parts + 1)
    )
    ticks = tuple(Tick(place, f"{place:g}") for place in places if place.is_integer())
    x = Axis(label, ticks if len(ticks) > 2 else (), (0, length / per_unit))
    y = Axis(titled(f"Rain in {duration_text(storm.block)}", storm.whole.unit))
    bars = array_layer("bars", "", edges[:-1], np.array(storm.blocks), x2=edges[1:])
    return Chart("Hyetograph", x, y, (bars.with_readings(_block_readings(storm, per_unit)),))


def storm_page(title: str, storm: DesignStorm, *blocks: Block) -> Page:
    """Build a page of these blocks under the verdict, settings and warnings of the storm."""
    tone = result_tone(storm.warnings, any(curve.analysis.rejected for curve in storm.whole.fitted))
    return Page(title, verdict(storm), tone, blocks, idf_settings_line(storm.whole), storm.warnings)


def hyetograph_page(storm: DesignStorm) -> Page:
    if len(storm.blocks) > _MOST_BLOCKS_BESIDE:
        return storm_page("Design storm", storm, _hyetograph(storm))
    table = select_columns(blocks_table(storm), ("start", "depth"))
    columns = tuple(replace(column, title=column.title.replace("\n", " ")) for column in table.columns)
    short = replace(table, columns=columns, notes=(), captioned=False, only_beside_chart=True)
    return storm_page("Design storm", storm, short, _hyetograph(storm))


def basis_page(storm: DesignStorm) -> Page:
    facts = Facts("How the storm was made", tuple(_basis_items(storm)))
    return storm_page("Basis", storm, facts, *notes_paragraphs(storm.notes))


def whole_result_page(storm: DesignStorm) -> Page:
    blocks = blocks_table(storm), _hyetograph(storm), _depth_table(storm), *basis_page(storm).blocks
    return storm_page(storm.whole.maxima.name or "Design storm", storm, *blocks)


def storm_json(storm: DesignStorm) -> JsonData:
    request, depth, analysis = storm.request, storm.depth, storm.whole.fitted[0].analysis
    return {
        **sample_and_request_json(analysis.sample, analysis.request),
        "description": storm.whole.maxima.name,
        "notes": storm.notes,
        "return_period": request.return_period,
        "length_minutes": request.length,
        "block_minutes": storm.block,
        "depth": depth.value,
        "lower": depth.lower,
        "upper": depth.upper,
        "extrapolated": depth.extrapolated,
        "basis": " ".join(text for _, text in _basis_items(storm)),
        "depth_source": storm.depth_source,
        "correction": storm.whole.correction,
        "inference": inference_json(storm.inferring),
        "point_depth": storm.point_depth.value,
        "area_km2": request.area,
        "areal_factor": request.areal_factor,
        "uplift_percent": request.uplift_percent,
        "peak_percent": None if storm.pattern else request.peak_percent,
        "pattern": storm.pattern.name if storm.pattern else None,
        "blocks": [
            {"start_minutes": index * storm.block, "depth": each} for index, each in enumerate(storm.blocks)
        ],
    }
