"""Dimming a boost converter: PWM on its shutdown pin, or resistors on its RSET pin."""

from ledcalc.design import choosing, currents, networks
from ledcalc.design.calculators.dim_result import DimResult, NetworkRow, PwmRow
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.design.networks import Network
from ledcalc.design.rules import network as network_rules
from ledcalc.design.rules import pwm as pwm_rules
from ledcalc.findings.record import Finding
from ledcalc.model import current
from ledcalc.values.units import significant


def with_network(design: Design) -> Design:
    """The design with all that its method needs: both resistors, and the control voltage."""
    if design.method != "logic":
        return choosing.with_resistors(design.replace(vmax=design.vmax))
    if design.rset is not None and design.rdim is None and design.low:
        # An RSET that does not give the dimmed current was sized for full scale. Two replace it.
        ma = current.full_scale(design.part.need_rset(), design.rset) / MILLI
        if abs(ma / design.low - 1) > design.ma_tol / 100:
            design = design.replace(rset=None, ma=design.ma or significant(ma))
    return choosing.with_resistors(design)


def by_method(
    design: Design, hertz: float | None, duty: float | None
) -> tuple[DimResult, list[Finding]]:
    findings = [] if hertz is None else pwm_rules.frequency_findings(design.part, hertz)
    result: DimResult = {"method": design.method or "shdn"}
    network = networks.of(design)
    if network is None:
        share = currents.level_fraction(design) if duty is None else duty / 100
        full = currents.full_scale(design)[0] / MILLI if design.has_current else None
        result["pwm"] = _pwm(hertz, share, full and full * share)
        return result, findings + pwm_rules.cycle_findings(design.part, hertz, share)
    result["network"] = _resistors(design, network) | _bands(design, network)
    average, swing = currents.average(design), network.brightest - network.dimmest
    if network.method == "rset-pwm":
        share = (network.brightest - average) / swing if duty is None else duty / 100
        result["pwm"] = _pwm(hertz, share, (network.brightest - share * swing) / MILLI)
        findings += pwm_rules.cycle_findings(design.part, hertz, 1 - share)
    elif "level" in design.given:
        low, high = currents.band(design, average)
        result["target"] = {
            "led_ma": average / MILLI,
            "min_ma": low / MILLI,
            "max_ma": high / MILLI,
        }
        if network.method == "dc":
            result["target"]["control_v"] = network.volts_for(average)
    tolerances = ("rset_tol",) if network.method == "logic" else ("rset_tol", "vmax_tol")
    result["defaults"] = design.defaults("series", *tolerances)
    return result, findings


def _pwm(hertz: float | None, share: float, average_ma: float | None) -> PwmRow:
    return {
        "frequency_hz": hertz,
        "min_duty_pct": 0.0,
        "max_duty_pct": 100.0,
        "duty_pct": share * 100,
        "average_ma": average_ma,
    }


def _resistors(design: Design, network: Network) -> NetworkRow:
    pin = network.pin
    if network.method == "logic":
        low = design.low * MILLI or network.dimmest
        full = (design.ma or 0) * MILLI or network.brightest
        row: NetworkRow = {
            "r_min_ohm": network.rset,
            "r_min_ideal_ohm": current.ideal_resistance(pin, low),
            "r_incr_ohm": network.rdim,
        }
        if full > low:
            row["r_incr_ideal_ohm"] = current.ideal_resistance(pin, full - low)
        return row
    row = {"rset_ohm": network.rset}
    if network.method == "rset-pwm":
        row["r_pwm_ohm"] = network.rdim
        row["r_pwm_ideal_ohm"] = networks.exact_rdim(design, network.rset)
    else:
        full = design.ma * MILLI if design.ma else current.full_scale(pin, network.rset)
        row["r_adj_ohm"] = network.rdim
        row["r_adj_ideal_ohm"] = networks.adjust_resistance(design, full)
    row["vmax_v"] = network.dimmest_volts
    row["rset_pin_v"] = network_rules.pin_voltage(design, network)
    return row


def _bands(design: Design, network: Network) -> NetworkRow:
    full = currents.network_band(design, network, 0.0)
    low = currents.network_band(design, network, network.dimmest_volts)
    outside = network.spread(network.dimmest_volts)
    return {
        "max_ma": network.brightest / MILLI,
        "min_ma": round(network.dimmest / MILLI, 9),
        "full_min_ma": full.low / MILLI,
        "full_max_ma": full.high / MILLI,
        "low_min_ma": low.low / MILLI,
        "low_max_ma": low.high / MILLI,
        "low_network_min_ma": outside.low / MILLI,
        "low_network_max_ma": outside.high / MILLI,
    }
