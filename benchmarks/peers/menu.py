"""A bare Textual application with a menu."""

from textual.app import App
from textual.widgets import OptionList


class Menu(App):
    def compose(self):
        yield OptionList("Data", "Settings", "Homogeneity", "Frequency", "Applications", "Lessons")


if __name__ == "__main__":
    Menu().run()
