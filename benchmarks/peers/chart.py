"""A bare Textual application with one plotext chart of the numbers given. `d` bends and redraws it."""

import sys

from textual.app import App
from textual_plotext import PlotextPlot


class Chart(App):
    step = 0

    def compose(self):
        yield PlotextPlot()

    def on_mount(self):
        if self.current_theme.ansi:
            self.query_one(PlotextPlot).theme = "clear"
        self.draw()

    def key_d(self):
        self.step += 1
        self.draw()

    def draw(self):
        values = sorted(map(float, sys.argv[1:]))
        shares = [(rank / len(values)) ** (1 + self.step % 3) for rank in range(len(values))]
        chart = self.query_one(PlotextPlot)
        chart.plt.clear_data()
        chart.plt.scatter(values, shares)
        chart.plt.plot([values[0], values[-1]], [0, 1])
        chart.plt.xlabel(f"Step {self.step}.")
        chart.refresh()


if __name__ == "__main__":
    Chart().run()
