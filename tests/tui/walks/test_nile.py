"""A newcomer learns that the Nile record cannot be used whole, and analyses its later part."""

from statistics import NormalDist, linear_regression, mean

from tests.tui.pilot import running


async def test_the_later_part_of_the_nile(data):
    flows = [float(line) for line in (data / "nile.DTA").read_text().splitlines()[3:]]
    # Cobb (1978) puts the change after 1898, the 28th year.
    early, late = flows[:28], sorted(flows[28:])
    score = NormalDist().inv_cdf
    slope, intercept = linear_regression([score(rank / 73) for rank in range(1, 73)], late)

    async with running(data / "nile.DTA") as user:
        await user.press("h")
        assert f"Not homogeneous: the mean shifts after 1898, from {mean(early):.0f} " in user.words
        await user.press("p")
        assert f"72 values: mean {mean(late):.0f} " in user.words
        await user.press("f", "4")
        assert "1899-1970 (second period) · n = 72" in user.text and "not homogeneous" not in user.words
        assert f"four years in five is {intercept + slope * score(0.2):.0f} " in user.words
