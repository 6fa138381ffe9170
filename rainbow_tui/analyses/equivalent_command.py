"""The command line that gives the same numbers as a screen, a report or a Python call."""

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec, CommandSpec
from rainbow_tui.files.read_options import ImportSource
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.command_line import CommandLine, path_for_command
from rainbow_tui.inputs.opening import STANDARD_INPUT
from rainbow_tui.inputs.origin import may_have_saved_settings
from rainbow_tui.options.derivation import DERIVATION, options_from_derivation
from rainbow_tui.options.option import non_default_fields, option_words
from rainbow_tui.options.reading import READING
from rainbow_tui.options.selection import NO_STORED_SETTINGS
from rainbow_tui.options.store import saved_values


def equivalent_command(
    spec: CommandSpec, context: AnalysisContext, document: Document | None = None
) -> CommandLine:
    """Build the command that repeats a run. It names every setting, whatever is saved with the file.

    `document` has the settings that were used, if those are not the context's own.
    """
    document = document or spec.series_instead(context)
    reads = "series" if document else spec.reads
    origin = context.input.find_origin(reads, context.options)
    source = origin.source or ImportSource(STANDARD_INPUT)
    values, of_file = dict(context.options), []
    if isinstance(spec, AnalysisSpec):
        # The command is to repeat the numbers, and not to replace a file.
        values.pop("output", None)
    if origin.source or origin.caveat:
        # An open series remembers how its file was read, which the options of a screen do not say.
        of_file = option_words(READING, non_default_fields(source.reading))
        values = {name: values[name] for name in values.keys() - {option.name for option in READING}}
    if reads == "series":
        of_file += option_words(DERIVATION, options_from_derivation(source.derivation))
        of_file += NO_STORED_SETTINGS.words(may_have_saved_settings(source.path))
        values |= saved_values(document or context.document, spec.inherits)
        for option in (*DERIVATION, NO_STORED_SETTINGS):
            values.pop(option.name, None)
    paths = [path_for_command(source.path)] if origin.source else context.input.words
    argument = []
    if spec.argument and spec.argument.name in values:
        argument = [spec.argument.value_type.to_text(values.pop(spec.argument.name))]
    return CommandLine(
        ["rainbow", spec.name, *paths, *argument, *option_words(spec.options, values), *of_file], origin
    )
