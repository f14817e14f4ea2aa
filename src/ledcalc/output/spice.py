"""A boost design's power stage as an ngspice deck, which measures what the model predicts."""

from ledcalc.design.document import Design
from ledcalc.design.kinds.boost import boost_stage, components_of
from ledcalc.design.operation import operating
from ledcalc.errors import InputError
from ledcalc.model.boost import CONDUCTIONS, point_of, switch_resistance
from ledcalc.model.evaluator import evaluate
from ledcalc.output.text import inert
from ledcalc.values.units import VOLT, show

# With a fixed duty and a stiff load, the smallest error in duty would be a large one in current.
_LOAD_OHMS = 50.0
_SETTLING_CONSTANTS = 6


def to_spice(design: Design) -> str:
    """The deck for the lowest supply, where the currents are greatest."""
    boost, vin = boost_stage(design).boost, design.vin.low
    conditions = operating.conditions(design, vin)
    state = evaluate(design.part, conditions)
    point, amperes = point_of(state), conditions.leds[0].current
    if not point.running or not point.duty:
        reason = "nothing switches" if point.running else "there is no operating point"
        raise InputError(
            f"{reason} at {show(vin, VOLT)}, so there is no deck; change vin", "--spice"
        )
    stage = components_of(conditions)
    hertz, farads = stage.frequency, stage.cout  # what DC bias leaves, with a case
    constant = max(_LOAD_OHMS * farads, 2 * design.inductor / (design.dcr + 0.5))
    cycles = round(_SETTLING_CONSTANTS * constant * hertz) + 40
    name = inert(design.part.name).encode("ascii", "backslashreplace").decode()
    return f"""\
* ledcalc: the power stage of a {name} at {vin:g} V. Run it with: ngspice -b FILE
* The duty is fixed at the model's.
* The control loop, the switching loss and the core loss are not simulated.
* The model predicts ({CONDUCTIONS[point.mode]}):
*   led_ma = {amperes * 1e3:.6g}
*   peak_ma = {point.peak * 1e3:.6g}
*   rms_ma = {point.rms * 1e3:.6g}
*   ripple_mv = {point.ripple * 1e3:.6g}

.param duty={point.duty:.8g} period={1 / hertz:.8g} edge={{min(1n, duty*period/10)}}
.param vout={point.vout:.8g} iled={amperes:.8g} rload={_LOAD_OHMS:g}
.param stop={{{cycles}*period}} start={{stop-12*period}}

Vin   in 0 {vin:.8g}
Vcoil in a 0
Rdcr  a b {max(design.dcr, 1e-6):.8g}
L1    b sw {design.inductor:.8g}
S1    sw 0 gate 0 power
Vgate gate 0 PULSE(0 1 0 {{edge}} {{edge}} {{duty*period-edge}} {{period}})
* The Schottky: an ideal diode and a fixed drop.
D1    sw k ideal
Vdrop k out {stage.diode_vf:.8g}
Cout  out 0 {farads:.8g} IC={{vout}}
* The LEDs: vout at iled, with a slope that lets the open loop settle.
Rload out c {{rload}}
Vled  c 0 {{vout-iled*rload}}

.model power SW(VT=0.5 RON={switch_resistance(boost, vin):.8g} ROFF=100Meg)
.model ideal D(IS=1n N=0.002)
.options method=gear reltol=1e-5
.tran {{period/200}} {{stop}} {{start}} {{period/200}} UIC

.meas tran led_a AVG i(Vled) FROM={{start}} TO={{stop}}
.meas tran peak_a MAX i(Vcoil) FROM={{start}} TO={{stop}}
.meas tran rms_a RMS i(Vcoil) FROM={{start}} TO={{stop}}
.meas tran ripple_v PP v(out) FROM={{start}} TO={{stop}}
.meas tran led_ma PARAM='led_a*1000'
.meas tran peak_ma PARAM='peak_a*1000'
.meas tran rms_ma PARAM='rms_a*1000'
.meas tran ripple_mv PARAM='ripple_v*1000'
.end
"""
