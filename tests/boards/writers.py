"""A circuit in each file format, laid out as that format's tool writes it."""

import csv
import io
import json
from xml.sax.saxutils import escape, quoteattr

from support import result


def _q(text):
    return json.dumps(text, ensure_ascii=False)


def _bare(text):
    return _q(text) if not text or set(text) & set(" ()%") else text


def _marked(item):
    """For the formats that have no flag."""
    return f"{item.value} DNP" if item.dnp else item.value


def _nets(board):
    nets = {}
    for ref, item in board.items():
        for number, name, net in item.pins:
            if net:
                nets.setdefault(net, []).append((ref, number, name))
    return nets


def _pads(board, item, quote, named):
    codes = {net: code for code, net in enumerate(_nets(board), 1)}
    for number, name, net in item.pins:
        wire = f" (net {codes[net]} {quote(net)})" if net else ""
        function = f" (pinfunction {quote(name)})" if named and name else ""
        yield f"    (pad {quote(number)} smd rect (at 0 0) (layers F.Cu){wire}{function})"


def kicad9(board):
    lines = ['(kicad_pcb (version 20241229) (generator "pcbnew")', '  (net 0 "")']
    for ref, item in board.items():
        lines.append(f'  (footprint {_q(item.footprint)} (layer "F.Cu")')
        for name, text in (("Reference", ref), ("Value", item.value), *item.fields):
            lines.append(f"    (property {_q(name)} {_q(text)} (effects (font (size 1 1))))")
        lines += [f"    (attr smd{' dnp' * item.dnp})", *_pads(board, item, _q, True), "  )"]
    return "\n".join([*lines, "  (zone (net 1) (polygon (pts (xy 0 0) (xy 1 1))))", ")\n"])


def kicad4(board):
    """No pin names and no fields."""
    lines = ["(kicad_pcb (version 4) (host pcbnew 4.0.7)"]
    for ref, item in board.items():
        lines += [
            f"  (module {item.footprint} (layer F.Cu) (tedit 0)",
            f"    (fp_text reference {ref} (at 0 0))",
            f"    (fp_text value {_bare(_marked(item))} (at 0 0))",
            '    (fp_text user 0.1" (at 0 0)) (descr 0.1")',
            *_pads(board, item, _bare, False),
            "  )",
        ]
    return "\n".join([*lines, ")\n"])


def netlist8(board):
    lines = ['(export (version "E")', "  (components"]
    for ref, item in board.items():
        more = [f"(property (name {_q(name)}) (value {_q(text)}))" for name, text in item.fields]
        more += ['(property (name "dnp"))'] * item.dnp
        lines.append(f"    (comp (ref {_q(ref)}) (value {_q(item.value)})")
        lines.append(f"      (footprint {_q(item.footprint)}) {' '.join(more)})")
    lines.append("  ) (nets")
    for code, (net, nodes) in enumerate(_nets(board).items(), 1):
        lines.append(f'    (net (code "{code}") (name {_q(net)})')
        lines += [f'(node (ref "{r}") (pin "{n}") (pinfunction "{name}"))' for r, n, name in nodes]
        lines.append(")")
    return "\n".join([*lines, "))\n"])


def netlist_xml(board):
    """As KiCad 5 has it, with the pins' names only in the symbols."""
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<export version="D">', "<components>"]
    for ref, item in board.items():
        fields = "".join(
            f'<field name="{name}">{escape(text)}</field>' for name, text in item.fields
        )
        lines.append(
            f'<comp ref="{ref}"><value>{escape(_marked(item))}</value><fields>{fields}</fields>'
            f'<footprint>{item.footprint}</footprint><libsource lib="x" part="S{ref}"/></comp>'
        )
    lines.append("</components><libparts>")
    for ref, item in board.items():
        pins = "".join(f'<pin num="{n}" name="{name or "~"}"/>' for n, name, _ in item.pins)
        lines.append(f'<libpart lib="x" part="S{ref}"><pins>{pins}</pins></libpart>')
    lines.append("</libparts><nets>")
    for code, (net, nodes) in enumerate(_nets(board).items(), 1):
        listed = "".join(f'<node ref="{ref}" pin="{number}"/>' for ref, number, _ in nodes)
        lines.append(f'<net code="{code}" name="{net}">{listed}</net>')
    return "\n".join([*lines, "</nets></export>\n"])


def legacy(board):
    lines = ["# EESchema Netlist Version 1.1 created  1/2/2012-03:04:05", "("]
    for ref, item in board.items():
        lines.append(
            f" ( /4F000001 {item.footprint}  {ref} {_marked(item).replace(' ', '_')} {{Lib=X}}"
        )
        lines += [f"  ( {number:>4} {net or '?'} )" for number, _, net in item.pins]
        lines.append(" )")
    return "\n".join([*lines, ")", "*", "{ Allowed footprints by component:", "$endlist", "}\n"])


def eagle(board):
    def pin(ref, number, name):
        repeated = [other for _, other, _ in board[ref].pins].count(name) > 1
        return f"{name}@{number}" if name and repeated else name or number

    lines = ['<?xml version="1.0" encoding="utf-8"?>', '<!DOCTYPE eagle SYSTEM "eagle.dtd">']
    lines.append('<eagle version="9.6.2"><drawing><schematic><libraries><library name="x">')
    lines.append("<devicesets>")
    for ref, item in board.items():
        pads = (
            f'<connect gate="G" pin="{pin(ref, n, name)}" pad="{n}"/>' for n, name, _ in item.pins
        )
        lines.append(
            f'<deviceset name="S{ref}" uservalue="yes"><devices><device name="" '
            f'package="{item.footprint}"><connects>{"".join(pads)}</connects></device></devices>'
            "</deviceset>"
        )
    lines.append(
        '</devicesets></library></libraries><variantdefs><variantdef name="A" current="yes"/>'
    )
    lines.append("</variantdefs><parts>")
    for ref, item in board.items():
        more = "".join(f'<attribute name="{name}" value="{text}"/>' for name, text in item.fields)
        more += '<variant name="A" populate="no"/>' * item.dnp
        lines.append(
            f'<part name="{ref}" library="x" deviceset="S{ref}" device="" '
            f"value={quoteattr(item.value)}>{more}</part>"
        )
    lines.append("</parts><sheets><sheet><nets>")
    for net, nodes in _nets(board).items():
        refs = "".join(f'<pinref part="{node[0]}" gate="G" pin="{pin(*node)}"/>' for node in nodes)
        lines.append(f'<net name="{net}"><segment>{refs}</segment></net>')
    return "\n".join([*lines, "</nets></sheet></sheets></schematic></drawing></eagle>\n"])


def bom(board):
    text = io.StringIO()
    rows = (
        [ref, i.value, dict(i.fields).get("MPN", ""), "DNP" * i.dnp] for ref, i in board.items()
    )
    csv.writer(text).writerows([["Reference", "Value", "MPN", "DNP"], *rows])
    return text.getvalue()


NAMED = (kicad9, netlist8, netlist_xml, eagle)
WIRED = (*NAMED, kicad4, legacy)


def check(board, flags="", writer=kicad9):
    return result(f"check - {flags}", stdin=writer(board))


def found(document, rule):
    return [finding for finding in document["findings"] if finding["rule"] == rule]


def currents(document):
    return [(driver.get("ref"), driver.get("led_ma")) for driver in document["check"]["drivers"]]
