"""Seeded random designs, for the properties that hold across commands."""

import random

from support import PARTS

HEADLINE_MA = {"cat3647": 30, "cat3604v": 30, "set3643": 32, "cat3636": 32, "cat32": 40}
RSET_VOLTS = {"cat3647": 75, "cat3604v": 79.2, "set3643": 79.2, "cat32": 22.5}  # gain × VRSET
HEADLINE_MA["lt1932"], RSET_VOLTS["lt1932"] = 40, 22.5
CASES = ("0402", "0603", "0805", "1206")
WORDS = ("part", "method", "led_type", "cin_case", "cout_case")  # the keys that cannot be swept


def flags(keys):
    return " ".join(f"--{key.replace('_', '-')}={value}" for key, value in keys.items())


def point(seed, part=None):
    """A design with its `rset` and no range. About half of them break a rule."""
    draw = random.Random(seed)
    part = part or PARTS[seed % len(PARTS)]

    def number(low, high):
        return float(f"{draw.uniform(low, high):.3g}")

    ma = number(2, HEADLINE_MA[part] * 1.08)
    keys = {"part": part, "ma": ma, "vin": number(1.9, 6.2), "vf": number(1.8, 4.4)}
    optional = {
        "ambient": number(-50, 120),
        "leds": draw.randint(3, 6),
        "open_leds": draw.randint(1, 3),
        "level": f"{number(1, 100)}%",
        "logic": number(0.8, 7),
        "ma_min": float(f"{ma * draw.uniform(0.75, 0.95):.3g}"),
        "ma_max": float(f"{ma * draw.uniform(1.05, 1.25):.3g}"),
        "cin": draw.choice(["470n", "1u", "4u7"]),
        "cout": draw.choice(["470n", "1u"]),
        "cout_rating": draw.choice([4, 6.3, 10, 16, 25]),
        "cin_case": draw.choice(CASES),
        "cout_case": draw.choice(CASES),
        "led_type": draw.choice(["white", "red", "green", "blue"]),
        "vf_tempco": number(-4, -1),
    }
    if part == "cat3636":
        optional |= {"ma_a": draw.choice([1, 1.5, 6, 20]), "vf_b": number(2, 5.4)}
    else:
        keys["rset"] = round(RSET_VOLTS[part] / ma * 1e3 * draw.uniform(0.93, 1.07))
        optional["rset_tol"] = draw.choice([0.1, 5])
    if part in ("cat32", "lt1932"):
        keys["inductor"] = draw.choice(["3u3", "4u7", "6u8", "10u"])
        optional |= {"strings": 2, "isat": number(0.2, 0.6)}
        optional |= {"ballast": draw.choice([10, 47, 220]), "inductor_q": number(5, 60)}
    return keys | {key: value for key, value in optional.items() if draw.random() < 0.3}


def ranged(seed, part=None):
    """The same, with ranges of supply, forward voltage and temperature."""
    draw, keys = random.Random(-seed), point(seed, part)
    for key, width in (("vin", 1.5), ("vf", 0.6), ("ambient", 60)):
        if key in keys:
            keys[key] = f"{keys[key] - draw.uniform(0, width) * 0.6:.3g}..{keys[key]}"
    return keys
