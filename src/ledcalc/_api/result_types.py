"""Each result's keys, for type checkers. Written by tools/write_result_types.py."""

# ruff: noqa: E501
# mypy: disable-error-code="override"
# pyright: reportIncompatibleMethodOverride=false
# fmt: off

from typing import TYPE_CHECKING

from ledcalc._api import columns
from ledcalc._api.result import Result

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Literal, NotRequired, TypeAlias, TypedDict, overload

    import numpy as np
    from numpy.typing import NDArray

    class FigureRow(TypedDict):
        key: str
        label: str
        min: NotRequired[float]
        typ: NotRequired[float]
        max: NotRequired[float]
        unit: str
        basis: str
        source: str
        information_only: list[str]

    class ErratumRow(TypedDict):
        topic: str
        conflict: str
        reading: str
        source: str

    class OrderRow(TypedDict):
        code: str
        marking: NotRequired[str]
        finish: NotRequired[str]

    class PackageRow(TypedDict):
        name: str
        length_mm: NotRequired[float]
        width_mm: NotRequired[float]
        height_mm: NotRequired[float]
        exposed_pad: bool
        pins: list[str]
        source: str
        orders: list[OrderRow]

    class AdviceRow(TypedDict):
        text: str
        source: str

    class RsetRow(TypedDict):
        led_ma: float
        rset_ohm: float

    class InductorRow(TypedDict):
        name: str
        vendor: str
        value_h: float
        dcr_ohm: float
        height_mm: float
        recommended: bool
        source: str
        core_q: NotRequired[float]
        saturation_a: NotRequired[float]

    class DiodeRow(TypedDict):
        name: str
        rating_v: float
        rating_a: float
        source: str

    class PartEntry(TypedDict):
        name: str
        topology: str
        channels: int
        max_ma: float
        min_vin_v: float
        max_vin_v: float
        summary: str
        order_codes: NotRequired[list[str]]
        figures: NotRequired[list[FigureRow]]
        errata: NotRequired[list[ErratumRow]]
        packages: NotRequired[list[PackageRow]]
        layout: NotRequired[list[AdviceRow]]
        advice: NotRequired[list[AdviceRow]]
        rset_table: NotRequired[list[RsetRow]]
        inductors: NotRequired[list[InductorRow]]
        diodes: NotRequired[list[DiodeRow]]

    class PairRow(TypedDict):
        connection: Literal["series", "parallel"]
        first_ohm: float
        second_ohm: float

    class Option(TypedDict):
        rset_ohm: float
        led_ma: float
        error_pct: float

    class LevelRow(TypedDict):
        range: NotRequired[Literal["low", "high"]]
        value: NotRequired[int]
        pulses: int
        percent: float
        led_ma: NotRequired[float]

    class PwmRow(TypedDict):
        frequency_hz: NotRequired[float]
        min_duty_pct: NotRequired[float]
        max_duty_pct: NotRequired[float]
        duty_pct: NotRequired[float]
        off_us: NotRequired[float]
        wake_us: NotRequired[float]
        average_pct: NotRequired[float]
        average_ma: NotRequired[float]
        min_average_pct: NotRequired[float]
        max_average_pct: NotRequired[float]
        min_average_ma: NotRequired[float]
        max_average_ma: NotRequired[float]

    class NetworkRow(TypedDict):
        rset_ohm: NotRequired[float]
        r_pwm_ohm: NotRequired[float]
        r_pwm_ideal_ohm: NotRequired[float]
        r_adj_ohm: NotRequired[float]
        r_adj_ideal_ohm: NotRequired[float]
        r_min_ohm: NotRequired[float]
        r_min_ideal_ohm: NotRequired[float]
        r_incr_ohm: NotRequired[float]
        r_incr_ideal_ohm: NotRequired[float]
        r_fb_ohm: NotRequired[float]
        vmax_v: NotRequired[float]
        max_ma: NotRequired[float]
        min_ma: NotRequired[float]
        rset_pin_v: NotRequired[float]
        fb_pin_v: NotRequired[float]
        full_min_ma: NotRequired[float]
        full_max_ma: NotRequired[float]
        low_min_ma: NotRequired[float]
        low_max_ma: NotRequired[float]
        low_network_min_ma: NotRequired[float]
        low_network_max_ma: NotRequired[float]

    class Target(TypedDict):
        range: NotRequired[Literal["low", "high"]]
        value: NotRequired[int]
        pulses: NotRequired[int]
        percent: NotRequired[float]
        led_ma: NotRequired[float]
        from_pulses: NotRequired[int]
        send_pulses: NotRequired[int]
        control_v: NotRequired[float]
        min_ma: NotRequired[float]
        max_ma: NotRequired[float]

    class WriteRow(TypedDict):
        register: int
        address_pulses: int
        data_pulses: int
        value: int
        bank_ma: list[float]

    class SegmentRow(TypedDict):
        level: int
        duration_us: float

    class Worst(TypedDict):
        input_ma: NotRequired[float]
        nominal_input_ma: NotRequired[float]
        vout_v: NotRequired[float]
        nominal_vout_v: NotRequired[float]
        junction_c: NotRequired[float]
        nominal_junction_c: NotRequired[float]

    class PumpRow(TypedDict):
        efficiency_pct: NotRequired[float]
        input_ma: NotRequired[float]
        vout_v: NotRequired[float]
        headroom_v: NotRequired[float]
        loss_mw: NotRequired[float]
        junction_c: NotRequired[float]
        vin_v: float
        mode: NotRequired[str]
        regulated: bool
        fault: NotRequired[Literal["undervoltage-lockout", "dropout", "input-current-limit", "thermal-shutdown"]]

    class ModeRow(TypedDict):
        mode: str
        min_vin_v: float
        nominal_worst_vin_v: float
        worst_vin_v: float

    Transition = TypedDict("Transition", {"vin_v": float, "from": str, "to": str, "cause": Literal["headroom", "hysteresis", "output-reset"]})

    class BankRow(TypedDict):
        bank: str
        leds: int
        led_ma: float
        vf_v: float

    class ComponentRow(TypedDict):
        role: str
        value: str
        rating: str
        candidates: list[str]
        part_number: NotRequired[str]
        value_ohm: NotRequired[float]
        value_h: NotRequired[float]
        dcr_ohm: NotRequired[float]
        saturation_ma: NotRequired[int]
        reverse_v: NotRequired[float]
        value_v: NotRequired[float]
        power_mw: NotRequired[float]
        value_f: NotRequired[float]
        rating_v: NotRequired[float]
        case: NotRequired[str]
        effective_f: NotRequired[float]
        effective_min_f: NotRequired[float]
        effective_max_f: NotRequired[float]
        working_v: NotRequired[float]
        recommended_case: NotRequired[str]

    class BoostWorst(TypedDict):
        peak_ma: NotRequired[float]
        nominal_peak_ma: NotRequired[float]
        duty: NotRequired[float]
        nominal_duty: NotRequired[float]
        switch_v: NotRequired[float]
        nominal_switch_v: NotRequired[float]
        junction_c: NotRequired[float]
        nominal_junction_c: NotRequired[float]
        ripple_mv: NotRequired[float]
        nominal_ripple_mv: NotRequired[float]

    class SharingRow(TypedDict):
        vf_difference_v: float
        high_ma: float
        low_ma: float
        imbalance_pct: float
        needed_ballast_ohm: NotRequired[float]

    class InductorsInductorRow(TypedDict):
        name: str
        height_mm: float
        dcr_ohm: float
        core_q: NotRequired[float]
        efficiency_pct: NotRequired[float]

    class BoostRow(TypedDict):
        duty: NotRequired[float]
        peak_ma: NotRequired[float]
        rms_ma: NotRequired[float]
        ripple_mv: NotRequired[float]
        efficiency_pct: NotRequired[float]
        input_ma: NotRequired[float]
        vout_v: NotRequired[float]
        loss_mw: NotRequired[float]
        junction_c: NotRequired[float]
        switch_loss_mw: NotRequired[float]
        switching_loss_mw: NotRequired[float]
        led_pin_loss_mw: NotRequired[float]
        quiescent_loss_mw: NotRequired[float]
        inductor_loss_mw: NotRequired[float]
        core_loss_mw: NotRequired[float]
        diode_loss_mw: NotRequired[float]
        ballast_loss_mw: NotRequired[float]
        sense_loss_mw: NotRequired[float]
        vin_v: float
        conduction: NotRequired[str]
        regulated: bool

    class CheckComponentRow(TypedDict):
        value_ohm: NotRequired[float]
        value_f: NotRequired[float]
        value_h: NotRequired[float]
        tolerance_pct: NotRequired[float]
        rating_v: NotRequired[float]
        rating_a: NotRequired[float]
        dielectric: NotRequired[str]
        case: NotRequired[str]
        role: str
        ref: str
        line: int
        read_as: str

    class DriverRow(TypedDict):
        ref: NotRequired[str]
        part: str
        rset_ref: NotRequired[str]
        rset_ohm: NotRequired[float]
        led_ma: NotRequired[float]
        wanted_ma: NotRequired[float]
        file: NotRequired[str]
        defaults: NotRequired[dict[str, object]]
        remarks: list[str]
        leds: NotRequired[int]
        strings: NotRequired[int]
        line: NotRequired[int]
        found_by: NotRequired[Literal["names", "numbers", "shape", "refs"]]
        variant: NotRequired[str]
        copies: NotRequired[int]
        components: NotRequired[list[CheckComponentRow]]

    class BomRow(TypedDict):
        value_ohm: NotRequired[float]
        value_f: NotRequired[float]
        value_h: NotRequired[float]
        tolerance_pct: NotRequired[float]
        rating_v: NotRequired[float]
        rating_a: NotRequired[float]
        dielectric: NotRequired[str]
        case: NotRequired[str]
        ref: str
        value: str
        fitted: bool
        line: int
        part_number: NotRequired[str]
        driver: NotRequired[str]
        read_as: NotRequired[str]
        mark: NotRequired[str]

    class LibraryRow(TypedDict):
        line: int
        kind: str
        part_number: NotRequired[str]
        house_number: NotRequired[str]
        maker: NotRequired[str]
        order_number: NotRequired[str]
        read_as: NotRequired[str]
        value_ohm: NotRequired[float]
        value_f: NotRequired[float]
        value_h: NotRequired[float]
        tolerance_pct: NotRequired[float]
        rating_v: NotRequired[float]
        rating_a: NotRequired[float]
        dielectric: NotRequired[str]
        case: NotRequired[str]
        type: NotRequired[str]
        power_w: NotRequired[float]
        isat_a: NotRequired[float]
        isat_assumed: NotRequired[bool]
        dcr_ohm: NotRequired[float]
        vf_v: NotRequired[float]
        height_mm: NotRequired[float]
        price: NotRequired[float]
        currency: NotRequired[str]
        stock: NotRequired[int]
        sheet: NotRequired[str]
        unused: NotRequired[str]
        doubts: NotRequired[str]

    class SweepPoint(TypedDict):
        vin_v: float
        led_ma: float
        min_ma: float
        max_ma: float
        mode: NotRequired[str]
        conduction: NotRequired[str]
        regulated: bool
        duty: NotRequired[float]
        peak_ma: NotRequired[float]
        rms_ma: NotRequired[float]
        ripple_mv: NotRequired[float]
        efficiency_pct: NotRequired[float]
        input_ma: NotRequired[float]
        vout_v: NotRequired[float]
        headroom_v: NotRequired[float]
        loss_mw: NotRequired[float]
        junction_c: NotRequired[float]
        broken: list[str]
        level_ma: NotRequired[float]
        ma: NotRequired[float]
        ma_a: NotRequired[float]
        ma_b: NotRequired[float]
        ma_c: NotRequired[float]
        ma_tol_pct: NotRequired[float]
        ma_min: NotRequired[float]
        ma_max: NotRequired[float]
        rset_ohm: NotRequired[float]
        rset_tol_pct: NotRequired[float]
        rdim_ohm: NotRequired[float]
        rfb_ohm: NotRequired[float]
        vmax_v: NotRequired[float]
        vmax_tol_pct: NotRequired[float]
        low_ma: NotRequired[float]
        leds: NotRequired[int]
        strings: NotRequired[int]
        ballast_ohm: NotRequired[float]
        match_tol_pct: NotRequired[float]
        vf_v: NotRequired[float]
        vf_a_v: NotRequired[float]
        vf_b_v: NotRequired[float]
        vf_c_v: NotRequired[float]
        vf_ma: NotRequired[float]
        vf_tempco_mv_per_c: NotRequired[float]
        level_pct: NotRequired[float]
        pwm_hz: NotRequired[float]
        open_leds: NotRequired[int]
        logic_v: NotRequired[float]
        ambient_c: NotRequired[float]
        inductor_h: NotRequired[float]
        inductor_q: NotRequired[float]
        inductor_tol_pct: NotRequired[float]
        dcr_ohm: NotRequired[float]
        isat_a: NotRequired[float]
        zener_v: NotRequired[float]
        diode_vf_v: NotRequired[float]
        cin_f: NotRequired[float]
        cout_f: NotRequired[float]
        cout_rating_v: NotRequired[float]
        max_height_mm: NotRequired[float]
        theta_ja_c_per_w: NotRequired[float]

    class ModeShare(TypedDict):
        mode: str
        share_pct: float

    class RuleShare(TypedDict):
        rule: str
        severity: Literal["error", "warning", "note"]
        boards: int
        share_pct: float

    class InputRow(TypedDict):
        input: str
        distribution: str
        low: float
        centre: float
        high: float
        unit: str
        variance_pct: float

    class Bin(TypedDict):
        led_ma: float
        share_pct: float

    class ModeHours(TypedDict):
        mode: str
        hours: float

    class PartRow(TypedDict):
        part: str
        fits: bool
        reason: str
        efficiency_pct: NotRequired[float]
        runtime_h: NotRequired[float]
        led_ma: NotRequired[float]
        level_ma: NotRequired[float]
        rset_ohm: NotRequired[float]
        strings: NotRequired[int]
        warnings: list[str]
        min_ma: NotRequired[float]
        max_ma: NotRequired[float]
        extra_components: list[str]
        dimming: str
        ballast_ohm: NotRequired[float]
        errors: list[str]

    class PwmKeys(TypedDict):
        frequency_hz: float
        duty_pct: float
        min_duty_pct: NotRequired[float]
        max_duty_pct: NotRequired[float]
        cycles: int
        average_ma: NotRequired[float]

    class SupplyKeys(TypedDict):
        channel: str
        min_v: NotRequired[float]
        lockout_v: NotRequired[float]
        lockout_assumed: bool
        dropouts: int

    class EventRow(TypedDict):
        state: Literal["on", "shutdown", "unknown"]
        led_ma: NotRequired[list[float]]
        percent: NotRequired[float]
        pulses: NotRequired[int]
        lockout: NotRequired[bool]
        cause: NotRequired[Literal["supply"]]
        count: NotRequired[int]
        register: NotRequired[int]
        data_pulses: NotRequired[int]
        value: NotRequired[int]
        frequency_hz: NotRequired[float]
        duty_pct: NotRequired[float]
        min_duty_pct: NotRequired[float]
        max_duty_pct: NotRequired[float]
        cycles: NotRequired[int]
        average_ma: NotRequired[float]
        rule: NotRequired[str]
        measured_us: NotRequired[float]
        limit_us: NotRequired[float]
        measured_pulses: NotRequired[float]
        limit_pulses: NotRequired[float]
        repeats: NotRequired[int]
        time_us: float
        event: Literal["start", "enable", "shutdown", "pulses", "write", "pwm", "off", "high", "low", "gap", "violation"]
        duration_us: NotRequired[float]

    class LineRow(TypedDict):
        maker: NotRequired[str]
        house_number: NotRequired[str]
        supplier: NotRequired[str]
        order_number: NotRequired[str]
        unit_price: NotRequired[float]
        currency: NotRequired[str]
        role: str
        designators: list[str]
        quantity: int
        value: str
        tolerance: str
        rating: str
        dielectric: str
        case: str
        part_number: str
        note: str

    class MarginRow(TypedDict):
        rule: str
        subject: str
        limit_name: str
        bound: Literal["maximum", "minimum"]
        unit: str
        nominal: NotRequired[float]
        nominal_limit: NotRequired[float]
        nominal_margin: NotRequired[float]
        worst: NotRequired[float]
        limit: float
        margin: float
        where: NotRequired[str]
        status: Literal["met", "allowed", "broken-worst-case", "broken"]
        source: str

    class Total(TypedDict):
        currency: str
        price: float
        lines: int

    class FileRow(TypedDict):
        name: str
        path: NotRequired[str]
        lines: int
        text: NotRequired[str]

    _CatalogueResultKey: TypeAlias = Literal["parts"]

    class CatalogueResult(Result):
        def __getitem__(self, key: Literal["parts"]) -> list[PartEntry]: ...
        def __iter__(self) -> Iterator[_CatalogueResultKey]: ...

    _RsetResultKey: TypeAlias = Literal["ideal_ohm", "chosen_ohm", "led_ma", "error_pct", "min_ma", "max_ma", "defaults", "remarks", "rdim_ohm", "rfb_ohm", "dissipation_mw", "max_dissipation_mw", "per_led_ma", "datasheet_ma", "datasheet_ohm", "pair", "neighbours"]

    class RsetResult(Result):
        @overload
        def __getitem__(self, key: Literal["ideal_ohm", "chosen_ohm", "led_ma", "error_pct", "min_ma", "max_ma", "rdim_ohm", "rfb_ohm", "dissipation_mw", "max_dissipation_mw", "per_led_ma", "datasheet_ma", "datasheet_ohm"]) -> float: ...
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        @overload
        def __getitem__(self, key: Literal["remarks"]) -> list[str]: ...
        @overload
        def __getitem__(self, key: Literal["pair"]) -> PairRow: ...
        @overload
        def __getitem__(self, key: Literal["neighbours"]) -> list[Option]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_RsetResultKey]: ...

    _DimResultKey: TypeAlias = Literal["method", "levels", "frequencies", "network", "pwm", "target", "defaults", "remarks"]

    class DimResult(Result):
        @overload
        def __getitem__(self, key: Literal["method"]) -> Literal["shdn", "rset-pwm", "dc", "logic"]: ...
        @overload
        def __getitem__(self, key: Literal["levels"]) -> list[LevelRow]: ...
        @overload
        def __getitem__(self, key: Literal["frequencies"]) -> list[PwmRow]: ...
        @overload
        def __getitem__(self, key: Literal["network"]) -> NetworkRow: ...
        @overload
        def __getitem__(self, key: Literal["pwm"]) -> PwmRow: ...
        @overload
        def __getitem__(self, key: Literal["target"]) -> Target: ...
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        @overload
        def __getitem__(self, key: Literal["remarks"]) -> list[str]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_DimResultKey]: ...

    _ProgramResultKey: TypeAlias = Literal["pulses", "send_pulses", "percent", "writes", "start", "bank_ma", "duration_us", "waveform", "defaults"]

    class ProgramResult(Result):
        @overload
        def __getitem__(self, key: Literal["pulses", "send_pulses"]) -> int: ...
        @overload
        def __getitem__(self, key: Literal["percent", "duration_us"]) -> float: ...
        @overload
        def __getitem__(self, key: Literal["writes"]) -> list[WriteRow]: ...
        @overload
        def __getitem__(self, key: Literal["start"]) -> Literal["power-up", "previous"]: ...
        @overload
        def __getitem__(self, key: Literal["bank_ma"]) -> list[float]: ...
        @overload
        def __getitem__(self, key: Literal["waveform"]) -> list[SegmentRow]: ...
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_ProgramResultKey]: ...

    _PumpResultKey: TypeAlias = Literal["defaults", "remarks", "direction", "regulated", "min_efficiency_pct", "max_efficiency_pct", "output_ma", "return_to_1x_v", "worst", "points", "modes", "transitions", "banks", "components"]

    class PumpResult(Result):
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        @overload
        def __getitem__(self, key: Literal["remarks"]) -> list[str]: ...
        @overload
        def __getitem__(self, key: Literal["direction"]) -> Literal["falling", "rising"]: ...
        @overload
        def __getitem__(self, key: Literal["regulated"]) -> bool: ...
        @overload
        def __getitem__(self, key: Literal["min_efficiency_pct", "max_efficiency_pct", "output_ma", "return_to_1x_v"]) -> float: ...
        @overload
        def __getitem__(self, key: Literal["worst"]) -> Worst: ...
        @overload
        def __getitem__(self, key: Literal["points"]) -> list[PumpRow]: ...
        @overload
        def __getitem__(self, key: Literal["modes"]) -> list[ModeRow]: ...
        @overload
        def __getitem__(self, key: Literal["transitions"]) -> list[Transition]: ...
        @overload
        def __getitem__(self, key: Literal["banks"]) -> list[BankRow]: ...
        @overload
        def __getitem__(self, key: Literal["components"]) -> list[ComponentRow]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_PumpResultKey]: ...

    _BoostResultKey: TypeAlias = Literal["defaults", "remarks", "led_ma", "per_led_ma", "min_ma", "max_ma", "worst", "open_led_v", "sharing", "components", "inductors", "points"]

    class BoostResult(Result):
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        @overload
        def __getitem__(self, key: Literal["remarks"]) -> list[str]: ...
        @overload
        def __getitem__(self, key: Literal["led_ma", "per_led_ma", "min_ma", "max_ma", "open_led_v"]) -> float: ...
        @overload
        def __getitem__(self, key: Literal["worst"]) -> BoostWorst: ...
        @overload
        def __getitem__(self, key: Literal["sharing"]) -> SharingRow: ...
        @overload
        def __getitem__(self, key: Literal["components"]) -> list[ComponentRow]: ...
        @overload
        def __getitem__(self, key: Literal["inductors"]) -> list[InductorsInductorRow]: ...
        @overload
        def __getitem__(self, key: Literal["points"]) -> list[BoostRow]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_BoostResultKey]: ...

    _CheckResultKey: TypeAlias = Literal["drivers"]

    class CheckResult(Result):
        def __getitem__(self, key: Literal["drivers"]) -> list[DriverRow]: ...
        def __iter__(self) -> Iterator[_CheckResultKey]: ...

    _BomResultKey: TypeAlias = Literal["file", "format", "connected", "variant", "variants", "components", "columns", "entries"]

    class BomResult(Result):
        @overload
        def __getitem__(self, key: Literal["file", "format", "variant"]) -> str: ...
        @overload
        def __getitem__(self, key: Literal["connected"]) -> bool: ...
        @overload
        def __getitem__(self, key: Literal["variants", "columns"]) -> list[str]: ...
        @overload
        def __getitem__(self, key: Literal["components"]) -> list[BomRow]: ...
        @overload
        def __getitem__(self, key: Literal["entries"]) -> list[LibraryRow]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_BomResultKey]: ...

    _SweepResultKey: TypeAlias = Literal["defaults", "remarks", "points"]

    class SweepResult(Result):
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        @overload
        def __getitem__(self, key: Literal["remarks"]) -> list[str]: ...
        @overload
        def __getitem__(self, key: Literal["points"]) -> list[SweepPoint]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_SweepResultKey]: ...

    _MontecarloResultKey: TypeAlias = Literal["samples", "seed", "yield_pct", "yield_low_pct", "yield_high_pct", "mean_ma", "sigma_ma", "min_ma", "max_ma", "band_min_ma", "band_max_ma", "defaults", "remarks", "modes", "rules", "inputs", "histogram"]

    class MontecarloResult(Result):
        @overload
        def __getitem__(self, key: Literal["samples", "seed"]) -> int: ...
        @overload
        def __getitem__(self, key: Literal["yield_pct", "yield_low_pct", "yield_high_pct", "mean_ma", "sigma_ma", "min_ma", "max_ma", "band_min_ma", "band_max_ma"]) -> float: ...
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        @overload
        def __getitem__(self, key: Literal["remarks"]) -> list[str]: ...
        @overload
        def __getitem__(self, key: Literal["modes"]) -> list[ModeShare]: ...
        @overload
        def __getitem__(self, key: Literal["rules"]) -> list[RuleShare]: ...
        @overload
        def __getitem__(self, key: Literal["inputs"]) -> list[InputRow]: ...
        @overload
        def __getitem__(self, key: Literal["histogram"]) -> list[Bin]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_MontecarloResultKey]: ...

    _BatteryResultKey: TypeAlias = Literal["cell", "cells", "curve_source", "capacity_mah", "esr_ohm", "defaults", "remarks", "runtime_h", "efficiency_pct", "end", "end_v", "used_pct", "cutoff_v", "cell_mwh", "led_mwh", "driver_loss_mwh", "esr_loss_mwh", "modes"]

    class BatteryResult(Result):
        @overload
        def __getitem__(self, key: Literal["cell", "curve_source"]) -> str: ...
        @overload
        def __getitem__(self, key: Literal["cells"]) -> int: ...
        @overload
        def __getitem__(self, key: Literal["capacity_mah", "esr_ohm", "runtime_h", "efficiency_pct", "end_v", "used_pct", "cutoff_v", "cell_mwh", "led_mwh", "driver_loss_mwh", "esr_loss_mwh"]) -> float: ...
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        @overload
        def __getitem__(self, key: Literal["remarks"]) -> list[str]: ...
        @overload
        def __getitem__(self, key: Literal["end"]) -> Literal["empty", "cutoff", "regulation"]: ...
        @overload
        def __getitem__(self, key: Literal["modes"]) -> list[ModeHours]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_BatteryResultKey]: ...

    _CompareResultKey: TypeAlias = Literal["defaults", "remarks", "best", "leds", "led_ma", "min_vin_v", "max_vin_v", "cell", "cells", "curve_source", "capacity_mah", "esr_ohm", "parts"]

    class CompareResult(Result):
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        @overload
        def __getitem__(self, key: Literal["remarks"]) -> list[str]: ...
        @overload
        def __getitem__(self, key: Literal["best", "cell", "curve_source"]) -> str: ...
        @overload
        def __getitem__(self, key: Literal["leds", "cells"]) -> int: ...
        @overload
        def __getitem__(self, key: Literal["led_ma", "min_vin_v", "max_vin_v", "capacity_mah", "esr_ohm"]) -> float: ...
        @overload
        def __getitem__(self, key: Literal["parts"]) -> list[PartRow]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_CompareResultKey]: ...

    _ReplayResultKey: TypeAlias = Literal["state", "led_ma", "percent", "pulses", "lockout", "target", "edges", "format", "channel", "pin", "unread_columns", "start_us", "duration_us", "sample_rate_hz", "threshold_v", "full_scale_ma", "violations", "omitted_events", "remarks", "pwm", "supply", "events", "defaults"]

    class ReplayResult(Result):
        @overload
        def __getitem__(self, key: Literal["state"]) -> Literal["on", "shutdown", "unknown"]: ...
        @overload
        def __getitem__(self, key: Literal["led_ma", "threshold_v"]) -> list[float]: ...
        @overload
        def __getitem__(self, key: Literal["percent", "start_us", "duration_us", "sample_rate_hz", "full_scale_ma"]) -> float: ...
        @overload
        def __getitem__(self, key: Literal["pulses", "edges", "violations", "omitted_events"]) -> int: ...
        @overload
        def __getitem__(self, key: Literal["lockout"]) -> bool: ...
        @overload
        def __getitem__(self, key: Literal["target"]) -> Literal["met", "missed", "unchecked", "none"]: ...
        @overload
        def __getitem__(self, key: Literal["format"]) -> Literal["VCD", "sigrok session", "sigrok CSV", "Saleae CSV", "oscilloscope CSV", "CSV", "program"]: ...
        @overload
        def __getitem__(self, key: Literal["channel", "pin"]) -> str: ...
        @overload
        def __getitem__(self, key: Literal["unread_columns", "remarks"]) -> list[str]: ...
        @overload
        def __getitem__(self, key: Literal["pwm"]) -> PwmKeys: ...
        @overload
        def __getitem__(self, key: Literal["supply"]) -> SupplyKeys: ...
        @overload
        def __getitem__(self, key: Literal["events"]) -> list[EventRow]: ...
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_ReplayResultKey]: ...

    _ReportResultKey: TypeAlias = Literal["defaults", "remarks", "led_ma", "per_led_ma", "min_ma", "max_ma", "min_efficiency_pct", "max_efficiency_pct", "assumed", "unchecked", "components", "margins", "totals"]

    class ReportResult(Result):
        @overload
        def __getitem__(self, key: Literal["defaults"]) -> dict[str, object]: ...
        @overload
        def __getitem__(self, key: Literal["remarks", "assumed", "unchecked"]) -> list[str]: ...
        @overload
        def __getitem__(self, key: Literal["led_ma", "per_led_ma", "min_ma", "max_ma", "min_efficiency_pct", "max_efficiency_pct"]) -> float: ...
        @overload
        def __getitem__(self, key: Literal["components"]) -> list[LineRow]: ...
        @overload
        def __getitem__(self, key: Literal["margins"]) -> list[MarginRow]: ...
        @overload
        def __getitem__(self, key: Literal["totals"]) -> list[Total]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_ReportResultKey]: ...

    _FirmwareResultKey: TypeAlias = Literal["prefix", "files"]

    class FirmwareResult(Result):
        @overload
        def __getitem__(self, key: Literal["prefix"]) -> str: ...
        @overload
        def __getitem__(self, key: Literal["files"]) -> list[FileRow]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_FirmwareResultKey]: ...

    _EvaluationKey: TypeAlias = Literal["vin_v", "led_ma", "min_ma", "max_ma", "mode", "conduction", "regulated", "duty", "peak_ma", "rms_ma", "ripple_mv", "efficiency_pct", "input_ma", "vout_v", "headroom_v", "loss_mw", "junction_c", "broken", "level_ma", "ma", "ma_a", "ma_b", "ma_c", "ma_tol_pct", "ma_min", "ma_max", "rset_ohm", "rset_tol_pct", "rdim_ohm", "rfb_ohm", "vmax_v", "vmax_tol_pct", "low_ma", "leds", "strings", "ballast_ohm", "match_tol_pct", "vf_v", "vf_a_v", "vf_b_v", "vf_c_v", "vf_ma", "vf_tempco_mv_per_c", "level_pct", "pwm_hz", "open_leds", "logic_v", "ambient_c", "inductor_h", "inductor_q", "inductor_tol_pct", "dcr_ohm", "isat_a", "zener_v", "diode_vf_v", "cin_f", "cout_f", "cout_rating_v", "max_height_mm", "theta_ja_c_per_w"]

    class Evaluation(columns.Evaluation):
        @overload
        def __getitem__(self, key: Literal["vin_v", "led_ma", "min_ma", "max_ma", "duty", "peak_ma", "rms_ma", "ripple_mv", "efficiency_pct", "input_ma", "vout_v", "headroom_v", "loss_mw", "junction_c", "level_ma", "ma", "ma_a", "ma_b", "ma_c", "ma_tol_pct", "ma_min", "ma_max", "rset_ohm", "rset_tol_pct", "rdim_ohm", "rfb_ohm", "vmax_v", "vmax_tol_pct", "low_ma", "ballast_ohm", "match_tol_pct", "vf_v", "vf_a_v", "vf_b_v", "vf_c_v", "vf_ma", "vf_tempco_mv_per_c", "level_pct", "pwm_hz", "logic_v", "ambient_c", "inductor_h", "inductor_q", "inductor_tol_pct", "dcr_ohm", "isat_a", "zener_v", "diode_vf_v", "cin_f", "cout_f", "cout_rating_v", "max_height_mm", "theta_ja_c_per_w"]) -> NDArray[np.float64]: ...
        @overload
        def __getitem__(self, key: Literal["mode", "conduction"]) -> NDArray[np.str_]: ...
        @overload
        def __getitem__(self, key: Literal["regulated"]) -> NDArray[np.bool_]: ...
        @overload
        def __getitem__(self, key: Literal["broken"]) -> NDArray[np.object_]: ...
        @overload
        def __getitem__(self, key: Literal["leds", "strings", "open_leds"]) -> NDArray[np.int64]: ...
        def __getitem__(self, key: str) -> object: ...
        def __iter__(self) -> Iterator[_EvaluationKey]: ...

else:
    CatalogueResult = Result
    RsetResult = Result
    DimResult = Result
    ProgramResult = Result
    PumpResult = Result
    BoostResult = Result
    CheckResult = Result
    BomResult = Result
    SweepResult = Result
    MontecarloResult = Result
    BatteryResult = Result
    CompareResult = Result
    ReplayResult = Result
    ReportResult = Result
    FirmwareResult = Result
    Evaluation = columns.Evaluation
