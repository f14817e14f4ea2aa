"""The functions of the API. Design keys are keyword arguments: numbers, notation or quantities.

Each function imports its own calculator, so that a script loads only what it uses.
"""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec, TypeAlias, TypeVar

from ledcalc import files as file_io
from ledcalc import stock
from ledcalc._api import result_types as results
from ledcalc.design.document import KEYS, Design
from ledcalc.design.keys import loading
from ledcalc.design.keys.forms import WrittenRange
from ledcalc.errors import InputError, located, quoted
from ledcalc.values.readers import read_switch

if TYPE_CHECKING:
    from ledcalc.boards.readers.header import Columns

Path: TypeAlias = str | os.PathLike[str]
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _public(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Wrap a function so that an error names the argument in place of the flag."""

    @wraps(function)
    def call(*args: _Arguments.args, **keys: _Arguments.kwargs) -> _Result:
        try:
            return function(*args, **keys)
        except InputError as error:
            flag, space, rest = (error.place or "").partition(" ")
            if not flag.startswith("--"):
                raise
            named = (name for name, key in KEYS.items() if flag in key.flags)
            name = next(named, flag[2:].replace("-", "_"))
            raise InputError(error.message, name + space + rest) from None

    return call


def _given(**keys: object) -> dict[str, object]:
    return {key: value for key, value in keys.items() if value is not None}


def _design(part: Path | None, keys: Mapping[str, object]) -> Design:
    return stock.fitted(_as_given(part, keys))


def _as_given(part: Path | None, keys: Mapping[str, object]) -> Design:
    if not (isinstance(keys, Mapping) and all(isinstance(key, str) for key in keys)):
        raise InputError(f"{quoted(keys)} is not a mapping of design keys", "previous")
    return loading.build(loading.Entry({"part": part} | _given(**keys)), {})


def _text(raw: object, name: str) -> str:
    text = os.fspath(raw) if isinstance(raw, os.PathLike) else raw
    if not isinstance(text, str) or "\0" in text:
        raise InputError(f"{quoted(raw)} is not a name or a path; give it as text", name)
    return text


def _switch(raw: object, name: str) -> bool:
    """Read a true or false argument. Text is parsed, because "false" is true to Python."""
    with located(name):
        return read_switch(raw) if isinstance(raw, str) else bool(raw)


def _texts(raw: object, name: str) -> list[str]:
    """One text or path, or several."""
    if isinstance(raw, Iterable) and not isinstance(raw, str | bytes | Mapping):
        return [_text(item, name) for item in raw]
    return [_text(raw, name)]


def _optional_text(raw: object, name: str) -> str | None:
    """Read a name, or None. A whole number may name a column, a channel or a cell (18650)."""
    return None if raw is None else _text(str(raw) if type(raw) is int else raw, name)


@_public
def load(path: Path, *, driver: str | None = None) -> dict[str, Any]:
    """A design file's keys, to pass on as `evaluate(**design)`. Its ranges stay ranges.

    Of several designs in the file, `driver` picks the one with that `refs.driver`.
    """
    entries = loading.read_entries(name := _text(path, "path"))
    wanted = _optional_text(driver, "driver")
    entry = loading.pick(entries, wanted, file_io.display_name(name), 'driver="U1"')
    return stock.fitted(loading.build(entry, {})).written()


@_public
def catalogue(part: Path | None = None) -> results.CatalogueResult:
    """Every part, or one part's figures and errata, as the `parts` command gives them."""
    from ledcalc.design.calculators.parts import calculate

    return results.CatalogueResult(calculate(_optional_text(part, "part")))


@_public
def rset(
    part: Path, *, round: str | None = None, pair: bool = False, **keys: object
) -> results.RsetResult:
    """The resistor for `ma`, or the current of `rset`."""
    from ledcalc.design.calculators.rset import calculate

    return results.RsetResult(calculate(_design(part, keys), round, _switch(pair, "pair")))


@_public
def dim(
    part: Path,
    *,
    to: object = None,
    at: int | None = None,
    pwm: object = None,
    duty: object = None,
    method: str | None = None,
    vmax: object = None,
    low: object = None,
    **keys: object,
) -> results.DimResult:
    """Dimming levels, PWM limits or a resistor network, as the part has them."""
    from ledcalc.design.calculators.dim import calculate

    design = _design(part, {"method": method, "vmax": vmax, "low": low, "pwm": pwm, **keys})
    return results.DimResult(calculate(design, to, at, duty))


@_public
def program(
    part: Path,
    *,
    to: object = None,
    previous: Mapping[str, object] | None = None,
    reassess: bool = False,
    **keys: object,
) -> results.ProgramResult:
    """The writes or pulses for a setting; `previous` holds the design keys now in the chip."""
    from ledcalc.design.calculators.program import calculate

    before = None if previous is None else _design(part, previous)
    return results.ProgramResult(
        calculate(_design(part, keys), to, before, _switch(reassess, "reassess"))
    )


@_public
def pump(
    part: Path, *, direction: str = "falling", step: object = None, **keys: object
) -> results.PumpResult:
    """A charge pump's operating points and mode thresholds."""
    from ledcalc.design.calculators.pump import calculate

    return results.PumpResult(calculate(_design(part, keys), direction, step))


@_public
def boost(
    part: Path, *, max_height: object = None, step: object = None, **keys: object
) -> results.BoostResult:
    """A boost converter's components, operating points and worst case."""
    from ledcalc.design.calculators.boost import calculate

    design = _as_given(part, {"max_height": max_height, **keys})
    return results.BoostResult(calculate(stock.chosen(design), step))


@_public
def check(part: Path, **keys: object) -> results.CheckResult:
    """Every rule, on one design."""
    from ledcalc.design.calculators.check import calculate

    return results.CheckResult(calculate([_design(part, keys)]))


@_public
def report(
    part: Path,
    *,
    out: Path | None = None,
    package: str | None = None,
    **keys: object,
) -> results.ReportResult:
    """The verdict, parts list and margins. `out` names an .html file for the page."""
    from ledcalc.design.review import packages
    from ledcalc.design.review.review import calculate

    with file_io.protecting_inputs():
        design, package = _as_given(part, keys), _optional_text(package, "package")
        if package is None and packages.find(design.part, str(part)):
            package = str(part)
        answer = calculate(stock.chosen(design, package), package)
        if out is not None:
            from ledcalc.output.page import writer

            writer.check(path := _text(out, "out"))
            writer.write(answer, path, {"--package": package}, strict=False)
    return results.ReportResult(answer)


@_public
def firmware(part: Path, *, out: Path | None = None, **keys: object) -> results.FirmwareResult:
    """A C99 driver: the text of its two files, or with `out` their paths in that folder."""
    from ledcalc.output.firmware.writer import calculate

    with file_io.protecting_inputs():
        answer = calculate(_design(part, keys), None if out is None else _text(out, "out"))
    return results.FirmwareResult(answer)


@_public
def check_files(
    *files: Path | Iterable[Path],
    bom: Path | Iterable[Path] = (),
    variant: str | None = None,
    ref_column: str | int | None = None,
    value_column: str | int | None = None,
    mpn_column: str | int | None = None,
    dnp_column: str | int | None = None,
    **keys: object,
) -> results.CheckResult:
    """Every rule, on design files, BOMs, netlists and boards. `keys` replace the files' own."""
    from ledcalc.boards import check

    paths = [path for each in files for path in _texts(each, "files")]
    if files and not paths:  # a search that found nothing must not check another file instead
        raise InputError("the list is empty; name at least one file", "files")
    columns = _columns(ref=ref_column, value=value_column, mpn=mpn_column, dnp=dnp_column)
    boms, build = [] if bom is None else _texts(bom, "bom"), _optional_text(variant, "variant")
    return results.CheckResult(
        check.check_files(paths, _given(**keys), boms, columns, build, stock=stock.Libraries())
    )


@_public
def bom(
    file: Path,
    *,
    variant: str | None = None,
    ref_column: str | int | None = None,
    value_column: str | int | None = None,
    mpn_column: str | int | None = None,
    dnp_column: str | int | None = None,
    as_library: bool = False,
) -> results.BomResult:
    """What is read from a BOM, a netlist, a board or a library."""
    from ledcalc.library.inventory import read_file

    columns = _columns(ref=ref_column, value=value_column, mpn=mpn_column, dnp=dnp_column)
    path, build = _text(file, "file"), _optional_text(variant, "variant")
    return results.BomResult(read_file(path, columns, build, bool(as_library)))


def _columns(**named: object) -> "Columns":
    from ledcalc.boards.readers.header import Columns

    return Columns(**{role: _optional_text(raw, f"{role}_column") for role, raw in named.items()})


@_public
def evaluate(part: Path, **keys: object) -> results.Evaluation:
    """The operating point and the broken rules, at every point of the keys that are arrays.

    A list is an array, and a tuple is a range. The arrays are broadcast together, as in NumPy.
    """
    from ledcalc.studies import array_keys, batch
    from ledcalc.studies.evaluation import Columns

    inputs = array_keys.read(part, _given(**keys))
    if inputs.design.picks:
        design = inputs.design.without_picks({each.key for each in inputs.columns})
        first = {each: values[0].item() for each, values in inputs.columns.items()}
        inputs = inputs._replace(design=stock.fitted(batch.with_values(design, first)))
    return results.Evaluation(Columns(inputs), inputs.shape)


@_public
def sweep(part: Path, axis: str | Iterable[str], **keys: object) -> results.SweepResult:
    """A design over a grid. Each axis is written as for the command: `"vin=3..4.2:13"`."""
    from ledcalc.studies.sweep import Sweep

    study = Sweep(_design(part, keys), _texts(axis, "axis"), _given(**keys))
    return results.SweepResult(study.whole(otherwise="use evaluate, which returns arrays"))


@_public
def montecarlo(
    part: Path,
    *,
    samples: object = 100_000,
    seed: object = 0,
    threads: int | None = None,
    **keys: object,
) -> results.MontecarloResult:
    """Production yield and the spread of current."""
    from ledcalc.studies.montecarlo import calculate

    return results.MontecarloResult(calculate(_design(part, keys), samples, seed, threads))


@_public
def battery(
    part: Path,
    *,
    cell: Path | None = None,
    cells: int | None = None,
    capacity: object = None,
    esr: object = None,
    cutoff: object = None,
    **keys: object,
) -> results.BatteryResult:
    """Run time and efficiency over a discharge."""
    from ledcalc.studies.battery import calculate
    from ledcalc.studies.pack import Options, read_pack

    # The range in an earlier result's design is replaced, as a design file's is.
    if not isinstance(keys.get("vin"), WrittenRange | None):
        raise InputError("here the battery is the supply; remove this, or give cutoff", "vin")
    pack = read_pack(Options(_optional_text(cell, "cell"), cells, capacity, esr, cutoff))
    return results.BatteryResult(calculate(_design(part, keys), pack))


@_public
def compare(
    part: Path | None = None,
    *,
    only: Path | Iterable[Path] | None = None,
    cell: Path | None = None,
    cells: int | None = None,
    capacity: object = None,
    esr: object = None,
    cutoff: object = None,
    **keys: object,
) -> results.CompareResult:
    """Size every part for a need, and rank them. `part` adds a part file of your own."""
    from ledcalc.studies.compare import calculate
    from ledcalc.studies.pack import Options

    options = Options(_optional_text(cell, "cell"), cells, capacity, esr, cutoff)
    flags, names = _given(part=part, **keys), None if only is None else _texts(only, "only")
    return results.CompareResult(calculate(loading.Entry({}), flags, options, names))


@_public
def replay(
    file: Path,
    part: Path | None = None,
    *,
    channel: str | int | None = None,
    supply_channel: str | int | None = None,
    pin: str | None = None,
    start: str | int | None = None,
    previous: Mapping[str, object] | None = None,
    to: object = None,
    threshold: object = None,
    rate: object = None,
    **keys: object,
) -> results.ReplayResult:
    """How the chip responds to a capture of its enable pin."""
    from ledcalc.captures import reading
    from ledcalc.captures.replay import calculate

    path, name = _text(file, "file"), _optional_text(channel, "channel")
    flags, supply = _given(part=part, **keys), _optional_text(supply_channel, "supply_channel")
    design, capture = reading.load(path, None, flags, name, threshold, rate, supply)
    before = None if previous is None else _design(design.part_name, previous)
    return results.ReplayResult(calculate(design, capture, to, start, before, pin))
