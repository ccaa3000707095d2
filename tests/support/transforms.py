"""Transforms that several tests draw."""


def awkward_end(rng):
    """Return CSS that is flat, mirrored, or a tie away from another of its kind."""

    def turned():
        axis = rng.choice(["0, 0, 1"] * 3 + ["1, 0, 0", "0, 1, 0", "1, 1, 0", "1, -2, 3"])
        return f"rotate3d({axis}, {rng.choice([0, 30, 70, 90, 180, 210, 250, -20])}deg)"

    scales = ", ".join(map(str, rng.choice([0, 1, 1, 1, 1.7, -1], 3)))
    view = rng.choice(["", "", "perspective(400px) translateX(30px)"])
    return f"{view} {turned()} scale3d({scales}) {turned()}"
