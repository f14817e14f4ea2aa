"""A good circuit for each part, wired and valued from its datasheet, and ways to spoil it."""

from typing import NamedTuple


class Item(NamedTuple):
    value: str
    pins: tuple  # of (number, name, net or None)
    footprint: str = "0603"
    fields: tuple = ()  # of (name, text)
    dnp: bool = False


def two(value, first, second, **more):
    return Item(value, (("1", "", first), ("2", "", second)), **more)


def diode(value, anode, cathode, **more):
    return Item(value, (("1", "K", cathode), ("2", "A", anode)), **more)


def chip(value, names, nets):
    pins = tuple((str(n), name, nets.get(name)) for n, name in enumerate(names.split(), 1))
    return Item(value, pins, "IC")


def plug(*nets):
    return Item("Conn", tuple((str(n), "", net) for n, net in enumerate(nets, 1)), "Header")


def host():
    nets = {"VDD": "N10", "VSS": "GND", "PA0": "N11", "PA1": "N12"}
    return {"U9": chip("MCU", "VDD VSS PA0 PA1", nets), "R9": two("100k", "N11", "GND")}


def pump(value, names, ohms=None):
    """Its nets have no telling names. The pins of the CAT3647 and SET3643 are in no real order."""
    leds = [name for name in names.split() if name.startswith("LED")]
    nets = {"VIN": "N10", "VOUT": "N20", "GND": "GND", "EN": "N11", "RSET": "N30"}
    nets |= {"C1+": "N41", "C1-": "N42", "C2+": "N43", "C2-": "N44"}
    nets |= {name: f"K{number}" for number, name in enumerate(sorted(leds), 1)}
    return {
        "U1": chip(value, names, nets),
        **({"R1": two(f"{ohms} 1%", "N30", "GND")} if ohms else {}),
        "C1": two("1uF 10V X5R", "N10", "GND"),
        "C2": two("1uF 10V X5R", "N20", "GND"),
        "C3": two("1uF 10V X5R", "N41", "N42"),
        "C4": two("1uF 10V X5R", "N43", "N44"),
        **{f"D{n}": diode("White", "N20", f"K{n}") for n in range(1, len(leds) + 1)},
        **host(),
    }


def boost():
    nets = {"SW": "N1", "GND": "GND", "LED": "K4", "RSET": "N30", "SHDN": "N11", "VIN": "N10"}
    return {
        "U1": chip("CAT32TDI-GT3", "SW GND LED RSET SHDN VIN", nets),
        "R1": two("1k5 1%", "N30", "GND"),
        "L1": two("6.8uH 600mA", "N10", "N1"),
        "D9": diode("MBR0520", "N1", "N20"),
        "C1": two("4.7uF 10V X5R", "N10", "GND"),
        "C2": two("1uF 16V X7R", "N20", "GND"),
        **{f"D{n}": diode("White", f"K{n - 1}" if n > 1 else "N20", f"K{n}") for n in (1, 2, 3, 4)},
        **host(),
    }


_THREE = "LED3 LED2 LED1 RSET EN VOUT VIN C1+ C1- C2- C2+ GND"
GOOD = {
    "cat3647": pump("CAT3647HV3-GT2", _THREE, "3k74"),
    "set3643": pump("SET3643", _THREE, "4k02"),
    "cat3604v": pump(
        "CAT3604V", "EN NC NC NC RSET VOUT VIN C1+ C1- C2- C2+ GND LED4 LED3 LED2 LED1", "4k02"
    ),
    "cat3636": pump(
        "CAT3636", "LEDC2 LEDC1 LEDB2 LEDB1 LEDA2 LEDA1 VOUT VIN C1+ C1- C2+ C2- NC NC GND EN"
    ),
    "cat32": boost(),
}
MA = {"cat3647": 20, "set3643": 20, "cat3604v": 20, "cat3636": 20, "cat32": 15}


def changed(board, **changes):
    """A text is a new value, a dict new attributes, an Item a new part, and None removes it."""
    board = dict(board)
    for ref, change in changes.items():
        if change is None:
            del board[ref]
        elif isinstance(change, Item):
            board[ref] = change
        else:
            board[ref] = board[ref]._replace(
                **{"value": change} if isinstance(change, str) else change
            )
    return board


def rewired(item, **nets):
    return item._replace(pins=tuple((n, name, nets.get(name, net)) for n, name, net in item.pins))


def renamed(board, **nets):
    """The board with these nets renamed."""
    return {
        ref: item._replace(pins=tuple((n, name, nets.get(net, net)) for n, name, net in item.pins))
        for ref, item in board.items()
    }
