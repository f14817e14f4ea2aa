"""Dimming a boost converter: PWM on its shutdown pin, or resistors on its RSET pin."""

from ledcalc.design import currents
from ledcalc.design.choosing import with_rset
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.report import Row
from ledcalc.design.rules import network as network_rules
from ledcalc.design.rules import pwm as pwm_rules
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding, errata
from ledcalc.model import current, dimming
from ledcalc.model.numeric import clip
from ledcalc.values import resistors
from ledcalc.values.units import VOLT, show, show_ma

# Each method's own options.
METHODS = {
    "shdn": ("pwm", "duty"),
    "rset-pwm": ("pwm", "duty", "vmax"),
    "dc": ("vmax", "low"),
    "logic": ("low",),
}


def by_network(
    design: Design,
    method: str,
    pwm: float | None = None,
    duty: float | None = None,
    vmax: float | None = None,
    low: float | None = None,
) -> tuple[Row, list[Finding]]:
    findings = [] if pwm is None else pwm_rules.frequency_findings(design.part, pwm)
    result: Row = {"method": method}
    if method == "shdn":
        share = currents.level_fraction(design) if duty is None else duty / 100
        full = currents.full_scale(design)[0] / MILLI if design.has_current else None
        findings += pwm_rules.cycle_findings(design.part, pwm, share)
        return result | {"pwm": _pwm(pwm, share, full and full * share)}, findings
    if method == "logic":
        network = _logic(design, low)
        findings += errata(design.part, "gain") + network_rules.logic_step(design, network)
    else:
        network = _control_resistor(design, method, _control_volts(design, vmax), low)
        findings += network_rules.control_signal(design, method, network)
    brightest, dimmest = network["max_ma"], network["min_ma"]
    findings += network_rules.reach(design, network)
    result |= {"network": network, "defaults": design.defaults("series")}
    level = design.level
    wanted = clip(brightest * level.fraction_of(brightest), dimmest, brightest)
    if method == "rset-pwm":
        share = (brightest - wanted) / (brightest - dimmest) if duty is None else duty / 100
        result["pwm"] = _pwm(pwm, share, brightest - share * (brightest - dimmest))
        findings += pwm_rules.cycle_findings(design.part, pwm, 1 - share)
    elif "level" in design.given and method == "dc":
        gain = design.part.need_rset().gain.typ
        volts = (brightest - wanted) * MILLI * network["r_adj_ohm"] / gain
        result["target"] = {"led_ma": wanted, "control_v": volts}
    elif "level" in design.given:
        raise InputError("--method logic has only two levels; set the lower with --low")
    return result, findings


def as_built(design: Design, network: Row) -> Design:
    """With the one resistor that gives the network's top current, which is not quite RSET's."""
    ohms = current.ideal_resistance(design.part.need_rset(), network["max_ma"] * MILLI)
    return design.replace(ma=None, rset=ohms)


def _pwm(hertz: float | None, share: float, average_ma: float | None) -> Row:
    return {
        "frequency_hz": hertz,
        "min_duty_pct": 0.0,
        "max_duty_pct": 100.0,
        "duty_pct": share * 100,
        "average_ma": average_ma,
    }


def _control_volts(design: Design, vmax: float | None) -> float:
    volts, networks = vmax or design.logic, design.part.networks
    if volts is None:
        raise InputError("this method needs the control signal's high level; add --vmax, as 3.3")
    least = max(networks.rset_off.typ if networks else 0, design.part.need_rset().voltage.typ)
    if volts <= least:
        message = f"{show(volts, VOLT)} cannot dim; it must be over {show(least, VOLT)}"
        raise InputError(message, "--vmax" if vmax else "logic")
    return volts


def _swing(design: Design, low_ma: float) -> float:
    """The amperes between full scale and the dimmed current."""
    (full,) = currents.full_scale(design)
    if low_ma * MILLI >= full * (1 - 1e-6):
        message = f"{show_ma(low_ma)} is not below the full scale of {show_ma(full / MILLI)}"
        raise InputError(message, "--low")
    return float(full - low_ma * MILLI)


def _standard(design: Design, name: str, ideal: float) -> Row:
    return {f"{name}_ohm": resistors.choose(ideal, design.series), f"{name}_ideal_ohm": ideal}


def _control_resistor(design: Design, method: str, vmax: float, low: float | None) -> Row:
    pin, rset = design.part.need_rset(), with_rset(design).need(Design.rset)
    if method == "rset-pwm" and (networks := design.part.networks):
        name, ideal = "r_pwm", rset * (vmax / networks.rset_off.typ - 1)
    else:
        name, ideal = "r_adj", pin.gain.typ * (vmax - pin.voltage.typ) / _swing(design, low or 0)
    values = _standard(design, name, ideal)
    ohms = values[f"{name}_ohm"]
    return {
        "rset_ohm": rset,
        **values,
        "vmax_v": vmax,
        "max_ma": dimming.network_current(pin, rset, ohms, 0.0) / MILLI,
        "min_ma": round(dimming.network_current(pin, rset, ohms, vmax) / MILLI, 9),
        "rset_pin_v": dimming.network_pin_voltage(pin, rset, ohms, max(vmax, design.logic or 0)),
    }


def _logic(design: Design, low: float | None) -> Row:
    if not low:
        raise InputError("--method logic needs the dimmed current, above zero; add --low, as 5mA")
    pin = design.part.need_rset()
    values = _standard(design, "r_min", current.ideal_resistance(pin, low * MILLI))
    values |= _standard(design, "r_incr", current.ideal_resistance(pin, _swing(design, low)))
    least, added = (current.full_scale(pin, values[key]) for key in ("r_min_ohm", "r_incr_ohm"))
    return values | {"max_ma": (least + added) / MILLI, "min_ma": least / MILLI}
