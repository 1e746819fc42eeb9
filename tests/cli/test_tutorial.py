import re


def test_the_tutorial_quotes_the_examples_as_they_are(tilewright):
    def squeezed(text):
        return " ".join(text.split())

    examples = [squeezed((tilewright.root / "examples" / name).read_text())
                for name in ("cave.json", "tutorial/quest.json")]
    page = (tilewright.root / "docs" / "tutorial.md").read_text()
    blocks = re.findall(r"```js\n(.*?)```", page, re.DOTALL)
    assert blocks
    for block in blocks:
        assert any(squeezed(block) in example for example in examples), block
