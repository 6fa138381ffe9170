"""Speed, memory and bytes on the wire, each beside its baseline. Run `python -m benchmarks`."""
