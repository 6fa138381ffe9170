import json
import sys
import time


def report(compute):
    """Print the result for the numbers given, and its time. With none, the run only warms the caches."""
    values = [float(word) for word in sys.argv[1:]]
    start = time.perf_counter()
    result = compute(values) if values else None
    print(json.dumps({"result": result, "seconds": time.perf_counter() - start}))
