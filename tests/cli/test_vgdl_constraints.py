"""Each constraint of `vgdl generate`, checked on its levels by code that shares nothing with it."""
import pytest

GAMES = "tests/asp/games"


def generate(tilewright, game, *options, count=6):
    done = tilewright("vgdl", "generate", tilewright.root / GAMES / f"{game}.txt", "--seed", 1,
                      "--count", count, *options)
    levels = [{(x, y): glyph for y, row in enumerate(text.splitlines())
               for x, glyph in enumerate(row)} for text in done.stdout.split("\n\n")]
    assert len(levels) == count
    return levels


def find(level, glyphs):
    return {place for place, glyph in level.items() if glyph in glyphs}


def walk(level, barred):
    reached = find(level, "A")
    edge = list(reached)
    while edge:
        x, y = edge.pop()
        for place in (x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1):
            if place in level and place not in reached and level[place] not in barred:
                reached.add(place)
                edge.append(place)
    return reached


def rim(width, height):
    return {(x, y) for x in range(width) for y in range(height)
            if x in (0, width - 1) or y in (0, height - 1)}


# The pinned tiles spoil the seeded layout, so that the solver has to keep each rule by itself.
SPOILER = """
:- not cell((2,1),"~"). :- not cell((1,2),"s"). :- not cell((5,4),"x").
:- not cell((7,2),"b"). :- not cell((3,5),"r"). :- cell((X,Y),"k"), Y < 4.
"""


@pytest.mark.parametrize("rules", ["", SPOILER], ids=["as sketched", "repaired"])
def test_every_hard_rule_of_a_dungeon(tilewright, rules):
    (tilewright.folder / "rules.lp").write_text(rules + "% end\n")
    for level in generate(tilewright, "vault", "--size", "10x8", "--rules", "rules.lp"):
        assert set(level) == {(x, y) for x in range(10) for y in range(8)}
        assert set(level.values()) <= set(".A~shGxklbrw")
        assert rim(10, 8) <= find(level, "w")

        assert len(find(level, "A")) == 1
        assert len(find(level, "l")) == 1, "a singleton"
        assert len(find(level, "k")) == len(find(level, "G"))
        for group in "~", "s", "h", "G", "x", "k", "br", "w":
            assert 1 <= len(find(level, group) - rim(10, 8)) <= 20, group

        assert walk(level, "w~s") == set(level) - find(level, "w~s")
        before_gates = walk(level, "w~sG")
        assert find(level, "k") <= before_gates
        assert not find(level, "x") & before_gates

        (start_x, start_y), = find(level, "A")
        assert all(abs(x - start_x) + abs(y - start_y) > 2 for x, y in find(level, "br"))


@pytest.mark.parametrize("glyph, status", [("h", 0), ("s", 1), ("~", 1)])
def test_only_what_cannot_be_broken_is_impassable(tilewright, glyph, status):
    (tilewright.folder / "pen.lp").write_text(
        f':- not cell((1,1),"l"). :- not cell((2,1),"{glyph}"). :- not cell((1,2),"{glyph}").\n')
    done = tilewright("vgdl", "generate", tilewright.root / GAMES / "vault.txt", "--seed", 1,
                      "--rules", "pen.lp", code=status)
    assert ("unsatisfiable" in done.stderr) == bool(status)


def test_a_key_that_changes_the_avatar(tilewright):
    for level in generate(tilewright, "badge", "--limit", "office=3..8"):
        assert 3 <= len(find(level, "o")) == len(find(level, "b")) <= 8
        assert find(level, "b") <= walk(level, "wo")
        assert find(level, "o") <= walk(level, "w")


@pytest.mark.parametrize("width, height", [(14, 10), (13, 9)])
def test_balance(tilewright, width, height):
    for level in generate(tilewright, "badge", "--size", f"{width}x{height}", "--limit",
                          "guard=6..12", "--limit", "wall=10..20", count=3):
        for glyph in "gwob":
            for axis, side in enumerate((width, height)):
                doubled = [2 * place[axis] + 1 for place in find(level, glyph)]
                assert abs(sum(d < side for d in doubled) - sum(d > side for d in doubled)) <= 1


def test_balance_gives_way_to_hard_rules(tilewright):
    (tilewright.folder / "top.lp").write_text(":- sprite((X,Y),guard), Y > 3.\n")
    for level in generate(tilewright, "badge", "--limit", "guard=4", "--rules", "top.lp", count=2):
        assert [y <= 3 for _, y in find(level, "g")] == [True] * 4


def test_counts_follow_spawners_and_subtypes(tilewright):
    for level in generate(tilewright, "hive", "--limit", "hive=0..2", count=4):
        assert len(find(level, "Hh")) == 2, "more wasps than the limit that wins"
        assert set(level.values()) <= set(".AHh"), "a game without walls has no border"
        assert [y for _, y in find(level, "A")] == [7]


def test_counts_follow_transformations(tilewright):
    for level in generate(tilewright, "bakery", "--limit", "goods=0..1", "--limit", "station=0..2",
                          count=4):
        assert [len(find(level, glyph)) for glyph in "fso*"] == [1, 1, 1, 0]
        assert rim(10, 8) <= find(level, "X"), "the wall may go by another name"


def test_limits_hold_for_a_type_and_its_subtypes(tilewright):
    for level in generate(tilewright, "vault", "--limit", "pest=5..6", "--limit", "bat=4",
                          "--limit", "lava=0..0", count=4):
        assert len(find(level, "b")) == 4
        assert len(find(level, "br")) in (5, 6)
        assert not find(level, "~")


def test_a_map_can_be_filled_with_threats(tilewright):
    for level in generate(tilewright, "badge", "--limit", "guard=42", count=2):
        assert len(find(level, "g")) == 42


@pytest.mark.parametrize("game", ["vault", "badge", "hive", "bakery", "siege"])
def test_the_game_is_not_over_on_its_first_tick(tilewright, game):
    path = tilewright.root / GAMES / f"{game}.txt"
    tilewright("vgdl", "generate", path, "--seed", 5, "--count", 2, "-o", "level.txt")
    for level in "level-0.txt", "level-1.txt":
        played = tilewright.json("vgdl", "replay", path, level, "--actions", "N", "--json")
        assert played["result"] == "running"


def test_seeds_give_really_different_levels(tilewright):
    levels = generate(tilewright, "badge", count=8)
    things = [{item for item in level.items() if item[1] != "." and item[0] not in rim(10, 8)}
              for level in levels]
    for i, one in enumerate(things):
        for other in things[:i]:
            assert len(one & other) < len(one | other) / 3
    assert len({len(one) for one in things}) >= 4
