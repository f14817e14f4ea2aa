"""The results of `dim` and `program`. Which keys they have depends on how the part is dimmed."""

from typing import NotRequired, TypeAlias, TypedDict

from ledcalc.design.result import Report
from ledcalc.model.dimming import Method, RangeName


class LevelRow(TypedDict):
    range: NotRequired[RangeName]
    value: NotRequired[int]
    pulses: int
    percent: float
    led_ma: float | None


class Target(TypedDict, total=False):
    range: RangeName
    value: int
    pulses: int
    percent: float
    led_ma: float | None
    from_pulses: int
    send_pulses: int
    control_v: float
    min_ma: float
    max_ma: float


class PwmRow(TypedDict):
    frequency_hz: float | None
    min_duty_pct: float | None  # None where the datasheet gives no guidance
    max_duty_pct: float | None
    duty_pct: NotRequired[float]
    off_us: NotRequired[float]
    wake_us: NotRequired[float]
    average_pct: NotRequired[float]
    average_ma: NotRequired[float | None]
    min_average_pct: NotRequired[float]  # these four span the ranges of supply and VF
    max_average_pct: NotRequired[float]
    min_average_ma: NotRequired[float | None]
    max_average_ma: NotRequired[float | None]


class NetworkRow(TypedDict, total=False):
    """A dimming network and its currents. An `_ideal_ohm` is from the datasheet's equation."""

    rset_ohm: float
    r_pwm_ohm: float
    r_pwm_ideal_ohm: float
    r_adj_ohm: float
    r_adj_ideal_ohm: float
    r_min_ohm: float
    r_min_ideal_ohm: float
    r_incr_ohm: float
    r_incr_ideal_ohm: float
    r_fb_ohm: float
    vmax_v: float
    max_ma: float
    min_ma: float
    rset_pin_v: float
    fb_pin_v: float
    full_min_ma: float  # the band at full scale
    full_max_ma: float
    low_min_ma: float  # the band at the dim end
    low_max_ma: float
    low_network_min_ma: float  # the same without the chip's own tolerance
    low_network_max_ma: float


class DimResult(TypedDict, total=False):
    method: Method
    levels: list[LevelRow]
    frequencies: list[PwmRow]
    network: NetworkRow
    pwm: PwmRow
    target: Target
    defaults: dict[str, object]
    remarks: list[str]


DimReport: TypeAlias = Report[DimResult, None]


class WriteRow(TypedDict):
    register: int
    address_pulses: int
    data_pulses: int
    value: int
    bank_ma: list[float]  # after this write


class Sent(TypedDict):
    """What `program` sends.

    The first three are None for a part with registers; `writes` is empty for the others.
    """

    pulses: int | None
    send_pulses: int | None
    percent: float | None
    writes: list[WriteRow]
