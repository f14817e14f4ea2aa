"""Dimming, by whichever means the part has."""

from collections.abc import Callable, Mapping
from typing import Any

from ledcalc.design import settings
from ledcalc.design.calculators import dim_networks, dim_pwm, dim_steps
from ledcalc.design.document import SUPPLY, Design
from ledcalc.design.kinds import read_current_or_off
from ledcalc.design.report import Report, report
from ledcalc.design.rules.judge import control_findings
from ledcalc.errors import InputError, listed, located
from ledcalc.values import units
from ledcalc.values.readers import PERCENTAGE, Count, Measure, read_choice

_READERS: dict[str, Callable[[object], Any]] = {
    "at": Count(0, 1_000_000).read,
    "pwm": Measure(units.HERTZ, 1, 10e6).read,
    "duty": PERCENTAGE.read,
    "method": lambda raw: read_choice(raw, tuple(dim_networks.METHODS), "method"),
    "vmax": SUPPLY.read,
    "low": read_current_or_off,
}


def calculate(design: Design, to: object = None, **raw: object) -> Report:
    """`raw` holds `at`, `pwm`, `duty`, `method`, `vmax` and `low`; None is not given."""
    part, options = design.part, {}
    for name, value in raw.items():
        if value is not None:
            with located(f"--{name}"):
                options[name] = _READERS[name](value)
    if to is not None and "duty" in options:
        raise InputError("this and --to both set the brightness; give one of them", "--duty")
    design = settings.with_target(design, to)
    who = f"the {part.name}"
    if part.pulses:
        _only(options, ("at",), who)
        result, findings = dim_steps.by_pulses(design, part.pulses, **options)
    elif part.registers:
        _only(options, (), who)
        result, findings = dim_steps.by_registers(design, part.registers)
    elif part.pwm:
        _only(options, ("pwm", "duty"), who)
        result, findings = dim_pwm.by_pwm(design, part.pwm, **options)
    else:
        method = options.pop("method", "shdn")
        _only(options, dim_networks.METHODS[method], f"--method {method}")
        result, findings = dim_networks.by_network(design, method, **options)
    lists = [result[key] for key in ("levels", "frequencies") if key in result]
    rows = lists[0] if lists else [result.get("network", {}) | result.get("pwm", {})]
    real = dim_networks.as_built(design, result["network"]) if "network" in result else design
    return report("dim", design, result, findings + control_findings(real), rows, None)


def _only(options: Mapping[str, object], allowed: tuple[str, ...], who: str) -> None:
    for name in options:
        if name not in allowed:
            usable = listed(f"--{option}" for option in ("to", *allowed))
            raise InputError(f"{who} has no use for this; it takes {usable}", f"--{name}")
