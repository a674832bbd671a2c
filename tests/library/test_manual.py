import re
from pathlib import Path

MANUAL = Path(__file__).parents[2] / "docs" / "library.md"


def test_every_example_in_the_manual_runs():
    examples = re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    for example in examples:
        exec(example, names)
    assert names["bursts"].spike_counts.tolist() == [17, 17, 17]
    assert names["result"].traces.shape == (3, 2)
