"""Shorter forms of remarks and findings, for the tables. The data formats keep the whole text."""

import re
from collections.abc import Iterable, Sequence

from ledcalc.design.result import Basis
from ledcalc.errors import listed
from ledcalc.findings.record import ERRATUM, Finding
from ledcalc.output.blocks import Cut, Remark, Verbose, defaults_remark

_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z])")
_ESTIMATE = re.compile(r"(?:.*, so its )?(?P<what>.+?) is an estimate\b.*")
_SOURCE = re.compile(r" \(.*\)(?=\.$)")
_NAME = re.compile(r"([^\W\d]\w*)([.,:;]?)")  # a word that is not a number, and what ends it


def merged(texts: Iterable[str]) -> list[str]:
    """Return the texts, with those that differ in one name made into one that lists the names."""
    groups: list[list[list[str]]] = []
    for words in (text.split(" ") for text in dict.fromkeys(texts)):
        group = next((each for each in groups if _odd_place([*each, words]) is not None), None)
        if group is None:
            groups.append([words])
        else:
            group.append(words)
    return list(map(_joined, groups))


def _odd_place(texts: Sequence[list[str]]) -> int | None:
    """Return the place of the only word in which the texts differ, if that is a name."""
    if len(set(map(len, texts))) > 1:
        return None
    columns = list(zip(*texts, strict=True))
    places = [at for at, words in enumerate(columns) if len(set(words)) > 1]
    # A list in place of a sentence's first word would not agree with its verb.
    if len(places) != 1 or places == [0] or not all(map(_NAME.fullmatch, columns[places[0]])):
        return None
    return places[0]


def _joined(texts: Sequence[list[str]]) -> str:
    words, at = list(texts[0]), _odd_place(texts)
    if at is not None:
        ending = _NAME.sub(r"\2", words[at])
        words[at] = listed([_NAME.sub(r"\1", text[at]) for text in texts], "and") + ending
    return " ".join(words)


def small_print(basis: Basis, before: Sequence[str] = ()) -> Verbose:
    """Return the remarks `before`, the result's own and its defaults. No cut drops one wholly."""
    texts = [text for text in (*before, *basis["remarks"]) if text]
    defaults = defaults_remark(basis["defaults"])
    paragraph = _brief(texts, first_only=True)
    paragraph += [block.text for block in defaults if isinstance(block, Remark)]
    return Verbose(
        [*map(Remark, texts), *defaults],
        [
            Verbose(
                [*map(Remark, _brief(texts, first_only=False)), *defaults],
                [Remark(" ".join(paragraph))] if paragraph else [],
                Cut.ADVICE,
            )
        ],
    )


def _brief(texts: Sequence[str], first_only: bool) -> list[str]:
    """Return the remarks, with all that only call a figure an estimate made into one."""
    kept, estimates = [], []
    for text in texts:
        first, *rest = _SENTENCE_END.split(text)
        if not (estimate := _ESTIMATE.fullmatch(first)):
            kept.append(first if first_only else text)
        elif rest:  # it says where the estimate is weak
            kept.append(" ".join([_SOURCE.sub("", first), *rest]))
        else:
            what = estimate["what"].removeprefix("The ")
            estimates.append((what[0].lower() + what[1:] if what[1:2].islower() else what, text))
    if len(estimates) > 1:
        kept.append(f"Estimated: {listed(dict.fromkeys(what for what, _ in estimates), 'and')}.")
    else:
        kept += (text for _, text in estimates)
    return merged(kept)


def findings_at(findings: Sequence[Finding], cut: Cut) -> list[Finding]:
    """Return the findings to show. Those of one rule, source and place become one."""
    if cut is Cut.NONE:
        return list(findings)
    groups: dict[Finding, list[str]] = {}
    for finding in findings:
        if not finding.is_background:
            # An erratum's first sentence is only the conflict, and not the reading that is used.
            is_aside = finding.severity == "note" and finding.rule != ERRATUM
            is_short = cut >= (Cut.ADVICE if is_aside else Cut.REMEDIES)
            text = _SENTENCE_END.split(finding.message)[0] if is_short else finding.message
            groups.setdefault(finding._replace(message="", key=None), []).append(text)
    return [head._replace(message=" ".join(merged(texts))) for head, texts in groups.items()]
