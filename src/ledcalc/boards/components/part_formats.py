"""The one table of part number formats. To decode another series, add a row."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ledcalc.boards.components import cases
from ledcalc.boards.components import part_codes as codes
from ledcalc.boards.components.part_codes import Reader, figures, names

PartKind = Literal["resistor", "capacitor", "inductor", "rectifier", "zener", "bead"]
TvsVolts = Literal["working", "breakdown"]


class Format(NamedTuple):
    """One series of part numbers, and how to read it.

    A part number is one of the words of `series`, followed by the pattern `rest`.

    The pattern's groups are named after the fields below, which read them. A field without a
    group reads the series instead.
    """

    kind: PartKind
    maker: str
    series: str
    rest: str
    value: Reader | None = None
    volts: Reader | None = None
    amperes: Reader | None = None
    dielectric: Mapping[str, str] | None = None
    case: Mapping[str, str] | None = None
    # Which voltage a TVS diode is named after. Its pattern has the group `two_way`.
    tvs: TvsVolts | None = None


def _resistor(maker: str, series: str, rest: str, value: Reader = codes.number) -> Format:
    return Format("resistor", maker, series, rest, value)


def _capacitor(
    maker: str,
    series: str,
    rest: str,
    volts: Reader = codes.number,
    dielectric: Mapping[str, str] = codes.DIELECTRICS,
    case: Mapping[str, str] | None = cases.IMPERIAL,
    value: Reader = codes.picofarads,
) -> Format:
    return Format("capacitor", maker, series, rest + _ANY, value, volts, None, dielectric, case)


def _inductor(maker: str, series: str, rest: str, value: Reader = codes.microhenries) -> Format:
    return Format("inductor", maker, series, rest + _ANY, value)


def _schottky(
    series: str, rest: str, volts: Reader = codes.decimal, amperes: Reader | None = codes.decimal
) -> Format:
    return Format("rectifier", "", series, rest + _SUFFIX, None, volts, amperes)


def _named_schottky(series: str, volts: float, amperes: float | None) -> Format:
    return _schottky(series, "", lambda _: float(volts), (lambda _: amperes) if amperes else None)


def _zener(series: str, rest: str, volts: Reader = codes.decimal) -> Format:
    return Format("zener", "", series, rest + _SUFFIX, None, volts)


def _tvs(series: str, rest: str, named_after: TvsVolts = "working") -> Format:
    return _zener(series, rest)._replace(tvs=named_after)


def _bead(maker: str, series: str, rest: str) -> Format:
    return Format("bead", maker, series, rest + _ANY)


_ANY = "[A-Z0-9]*"  # thickness, termination and packing
_SUFFIX = r"(?!\d|\.\d(?!\d\d))[A-Z0-9]*"  # .115 is a packing code, and .1 a fraction
_NO_LOOKALIKE = r"(?![CDF]\d\d|(?<=SS49)E)"  # the SS12D00 switch, B250C1500 bridge and SS49E sensor
_TOL = "(?P<tolerance>[BCDFGJKW])"
_OHMS = r"(?P<value>\d{3,4}|\d{0,2}R\d{1,3})"
_LETTERED = r"(?P<value>\d{1,3}[RKM]\d{0,3})"
_UNIROYAL = rf"{_TOL}(?P<value>\d{{3}}[0-6JKL])T[0-9A-Z]{{2}}"
_SIZES = " ".join(cases.IMPERIAL)
_SIZE = r"(?P<case>01005|\d{4})"
_PF = r"(?P<value>\d{3}|\dR\d|R\d\d)[A-DFGJKMWZ]"  # with its tolerance
_LAST_PF = r"(?P<value>\d{3}|\dR\d|R\d\d)(?:[A-DFGJKMWZ]|\b)"  # datasheets often stop at the value
_EIA = r"(?P<dielectric>[XYZU]\d[A-Z]|C[0O][GH]|NP[0O])"
_JIS = r"(?P<volts>[0-3Y][A-Z])"
_VOLTS = r"(?P<volts>\d{3}|\dR\d)"
_ZENER_VOLTS = r"(?P<volts>[1-9][V.,]\d|[1-9]\d\d?)"
_TVS_VOLTS = rf"{_ZENER_VOLTS}(?P<two_way>C)?"
_COILCRAFT = r"\d{4}[A-Z]{0,2}[-_ ](?P<value>[1-9]\d[0-6])(?=[JKLMN]|(?<![01])\b)"
# 21 is short for the metric 2012, and so on. Makers differ on the codes of smaller sizes.
_SHORT = "02=01005 03=0201 21=0805 31=1206 32=1210 42=1808 43=1812 55=2220"
_TAIYO = names("BJ=X5R B5=X5R LD=X5R B7=X7R C6=X6S C7=X7S CG=C0G F=Y5V")
_TANTALUM = "TAJ TPS TLJ TCJ T491 T494 T495 T520 293D 593D"

FORMATS = (
    _resistor("Yageo", "RC RT AA AC AF AT RE SR",
        rf"\d{{4}}{_TOL}[RKS][-A-E]?(?:07|10|13|7W|7D|7T){_LETTERED}[LP]?"),
    _resistor("Vishay", "CRCW TNPW RCS RCG RCA",
        r"\d{4}-?(?P<value>(?=\d*[RKM])[\dRKM]{4}|0000)(?P<tolerance>[BDFJZ])[A-Z0][A-Z0-9-]*"),
    _resistor("Vishay", "MCS MCT MCU MCA MMA MMB MMU SMM",
        rf"\d{{4}}0[A-Z](?P<value>\d{{4}}){_TOL}{_ANY}", codes.with_fractions("98")),
    _resistor("Panasonic", "ERJ", rf"-?[0-9A-Z]{{2,4}}?(?P<tolerance>[BDFGJ]){_OHMS}[A-Z]?"),
    _resistor("Panasonic", "ERJ", r"-?[0-9A-Z]{2,4}?(?P<value>0R00)[A-Z]?"),
    _resistor("Panasonic", "ERA", rf"-?(?:\d[A-Z]|\d\d)[A-Z]{_TOL}{_OHMS}[A-Z]?"),
    _resistor("KOA", "RK73 RN73 SG73 SR73 RS73",
        rf"[A-Z]?W?\d[A-Z]\d?[A-Z]{{2,5}}?{_OHMS}{_TOL}\d{{0,3}}"),
    _resistor("KOA", "RK73Z", r"W?\d[A-Z]{3,6}", lambda _: 0.0),
    _resistor("Stackpole", "RMCF RMCS RMCP RMCA RMEF RNCF RNCP RNCS RGC RPC CSR RNF RNMF CF CFM",
        r"(?:\d{4}|1[248])(?P<tolerance>[A-DFGJKTZ])[TGKB][A-Z]??"
        r"(?P<value>\d[RKM]\d\d|\d\d[RKM]\d|\d{3}[RKM]|R\d{3})(?:CT|TR|DKR)?"),
    _resistor("Uniroyal", f"{_SIZES} 2010 2512",
        f"(?:[WS][0-9A-Z]|[12]W){_UNIROYAL}", codes.with_fractions("JKL")),
    _resistor("Uniroyal", "AS CQ HP NQ TC", rf"\d\d[0-9A-Z]{{2}}{_UNIROYAL}",
        codes.with_fractions("JKL")),
    _resistor("Bourns", "CR CRM CRT", rf"\d{{4}}-?{_TOL}[V-Z/]-?{_OHMS}[EG]LF"),
    _resistor("TE, Vo", "CPF CRG CRGCQ CRGH CRGP SCR", rf"\d{{4}}{_TOL}{_LETTERED}(?:[CE]1?)?"),
    _resistor("NIC", "NRC", rf"\d\d{_TOL}{_OHMS}TRF?"),
    _resistor("Fenghua", "RS RC", rf"-?\d\d[KLUW]{_OHMS}{_TOL}T"),
    _resistor("Fojan", "FRC FRD FRH FRL FRP FRQ", rf"\d{{4}}{_TOL}{_OHMS} ?TS[A-Z]?"),
    _resistor("Ralec", "RTT", rf"\d\d{_OHMS}{_TOL}T[A-Z]"),
    _resistor("Rohm", "MCR ESR KTR SFR", rf"\d{{2,3}}[A-Z]{{3}}{_TOL}[XL]?{_OHMS}"),
    _resistor("Samsung", "RC", rf"\d{{4}}{_TOL}{_OHMS}[ACE]S"),
    _resistor("Susumu", "RG RR", rf"\d{{4}}[LNPQRV]-{_OHMS}-{_TOL}"),
    _resistor("Ta-I", "RM", rf"\d\d{_TOL}TN{_OHMS}"),
    _resistor("Viking", "AR ARG", rf"\d\d{_TOL}T[A-D][A-QS-Z]?{_OHMS}[AN]?"),
    _resistor("Walsin", "WR WF MR", rf"\d\d[A-Z]{_OHMS}[ _]?{_TOL}[A-Z]L"),

    _capacitor("Murata", "GRM GRT GRJ GR3 GCM GCJ GCD GCE GCG GC3 GJM GJ4 GJ8 GQM KRM KCM ZRB",
        rf"(?P<case>\d\d)\w(?P<dielectric>[0-9A-Z]{{2}})(?P<volts>[0-9A-Z][A-Z]){_LAST_PF}",
        codes.JIS_VOLTS,
        names("5C=C0G 5G=X8G 7U=U2J C6=X5S C7=X7S C8=X6S D7=X7T D8=X6T E7=X7U F5=Y5V L8=X8L "
              "M8=X8M R6=X5R R7=X7R R9=X8R Z7=X7R"),
        names(f"{_SHORT} 15=0402 18=0603")),
    _capacitor("Murata", "GRM",  # the older numbers, which datasheets still recommend
        rf"(?P<case>36|39|40|42-[26]){_EIA}{_PF}(?P<volts>6\.3|\d{{2,3}})", codes.whole_volts,
        case=names("36=0402 39=0603 40=0805 42-6=1206 42-2=1210")),
    _capacitor("TDK", "C",
        rf"(?P<case>\d{{4}})(?P<dielectric>[A-Z][0-9A-Z]{{1,2}}){_JIS}{_LAST_PF}",
        codes.JIS_VOLTS, case=cases.METRIC),
    _capacitor("TDK", "CGA CGB CGJ CNA CNC",
        rf"(?P<case>\w)[A-Z]\w(?P<dielectric>[A-Z][0-9A-Z]{{1,2}}){_JIS}{_PF}", codes.JIS_VOLTS,
        case=names("1=0201 2=0402 3=0603 4=0805 5=1206 6=1210 7=1808 8=1812 9=2220")),
    _capacitor("Samsung", "CL", rf"(?P<case>\d\d)(?P<dielectric>[A-Z]){_PF}(?P<volts>[A-Z])",
        figures("S=2.5 R=4 Q=6.3 P=10 O=16 A=25 L=35 B=50 C=100 D=200 E=250 G=500 H=630 I=1000 "
                "J=2000 K=3000"),
        names("C=C0G A=X5R B=X7R X=X6S Y=X7S Z=X7T F=Y5V"), names(f"{_SHORT} 05=0402 10=0603")),
    _capacitor("Yageo", "CC AC CS CQ AS",
        rf"{_SIZE}[A-Z]{{2}}{_EIA}(?P<volts>\w)B[BN](?P<value>\d{{3}}|\dR\d|R\d\d)",
        figures("4=4 5=6.3 6=10 7=16 8=25 9=50 0=100 A=200 Y=250 B=500 Z=630 C=1000 D=2000")),
    _capacitor("Taiyo Yuden", " ".join(volts + end for volts in "PAJLETGUHQS" for end in "MDV"),
        rf"[KFJR](?P<case>\d{{3}})[ A-E]?(?P<dielectric>[A-Z][0-9A-Z]|F) ?{_LAST_PF}",
        codes.taiyo_volts, _TAIYO,
        names("042=01005 063=0201 105=0402 107=0603 212=0805 316=1206 325=1210 432=1812")),
    _capacitor("Taiyo Yuden", "MSAS MCAS MBAS MAAS MLAS MMAS MSAY MCJC MAJC MBJC",
        rf"(?P<volts>[A-Z])(?P<case>\d\d)\w[A-Z](?P<dielectric>[A-Z]\w){_PF}",
        codes.taiyo_volts, _TAIYO,
        names("04=01005 06=0201 10=0402 16=0603 21=0805 31=1206 32=1210 45=1812")),
    _capacitor("Walsin, Fenghua", _SIZES, rf"(?P<dielectric>[A-Z]{{1,2}}){_PF}{_VOLTS}",
        dielectric=names("N=C0G CG=C0G B=X7R X=X5R F=Y5V S=X6S")),
    _capacitor("Walsin", "MT TT SH RF", rf"(?P<case>\d\d)(?P<dielectric>[A-Z]){_PF}{_VOLTS}",
        dielectric=names("N=C0G B=X7R X=X5R F=Y5V S=X6S"), case=names(f"{_SHORT} 15=0402 18=0603")),
    _capacitor("CCTC, Sanyear, Eyang, HRE", "TCC C CGA CSA", f"{_SIZE}{_EIA}{_PF}{_VOLTS}"),
    _capacitor("KEMET", "C",
        rf"{_SIZE}[A-Z]{_PF}(?P<volts>\w)(?P<dielectric>[A-Z])[A-C][CL]",
        figures("7=4 9=6.3 8=10 4=16 3=25 6=35 5=50 1=100 2=200 A=250 C=500 B=630 D=1000"),
        names("G=C0G R=X7R P=X5R V=Y5V U=Z5U H=X8R N=X8L J=U2J"),
        value=codes.with_fractions("98", -12)),
    _capacitor("AVX", _SIZES, rf"(?P<volts>\w)(?P<dielectric>[A-Z]){_PF}[A4][A-Z17]",
        figures("4=4 6=6.3 Z=10 Y=16 3=25 D=35 5=50 1=100 2=200 V=250 7=500"),
        names("A=C0G C=X7R D=X5R G=Y5V Z=X7S F=X8R")),
    _capacitor("Kyocera AVX", "KGM KAM KGF KAF",
        rf"(?P<case>\d\d)[A-Z](?P<dielectric>[A-Z]\w){_JIS}{_PF}", codes.JIS_VOLTS,
        names("CG=C0G R5=X5R S6=X6S R7=X7R S7=X7S T7=X7T R8=X8R L8=X8L"),
        names(f"{_SHORT} 05=0402 15=0603")),
    _capacitor("Kyocera", "CM CT", rf"(?P<case>\d{{2,3}}){_EIA}{_PF}(?P<volts>\d{{2,3}})(?=[A-Z])",
        codes.whole_volts, case=names(f"{_SHORT} 05=0402 105=0603 316=1206")),
    _capacitor("Darfon", "C", rf"(?P<case>\d{{4}}){_EIA}{_PF}(?P<volts>[A-Z])T",
        figures("B=4 C=6.3 D=10 E=16 F=25 N=35 G=50 H=100 J=200 K=250 L=500"), case=cases.METRIC),
    _capacitor("Holy Stone", "C", rf"{_SIZE}(?P<dielectric>[A-Z]){_PF}{_VOLTS}[TB]",
        codes.padded_volts, names("N=C0G X=X7R B=X5R")),
    _capacitor("Fojan, Hui Ju", "FCC NC NL NM", rf"{_SIZE}(?P<dielectric>[A-Z]){_PF}{_VOLTS}",
        dielectric=names("N=C0G B=X7R X=X5R")),
    _capacitor("Johanson", "6R3 100 160 250 500 101 201 251 501",
        rf"R(?P<case>\d\d)(?P<dielectric>[A-Z]){_PF}V", dielectric=names("N=C0G W=X7R X=X5R"),
        case=names("05=0201 07=0402 14=0603 15=0805 18=1206")),
    _capacitor("NIC", "NMC", rf"{_SIZE}{_EIA}{_PF}(?P<volts>6\.3|\d{{2,3}})(?=TRP)",
        codes.whole_volts),
    # Panasonic's B stands for both X5R and X7R.
    _capacitor("Panasonic", "ECJ", rf"-?(?P<case>\w)[A-Z](?P<dielectric>[A-Z]){_JIS}{_PF}",
        codes.JIS_VOLTS, names("C=C0G F=Y5V"), names("Z=0201 0=0402 1=0603 2=0805 3=1206 4=1210")),
    _capacitor("PSA", "FN FS FM FV", rf"(?P<case>\d\d)(?P<dielectric>[A-Z]){_PF}{_VOLTS}",
        dielectric=names("N=C0G X=X7R B=X5R F=Y5V"), case=names(f"{_SHORT} 15=0402 18=0603")),
    _capacitor("Samwha", "CS CQ", rf"(?P<case>\d{{4}}){_EIA}{_PF}{_VOLTS}", case=cases.METRIC),
    _capacitor("Viiyong", "V", rf"{_PF}{_SIZE}{_EIA}{_VOLTS}"),
    _capacitor("Vishay", "VJ", rf"{_SIZE}(?P<dielectric>[A-Z]){_PF}[A-Z](?P<volts>[A-Z])",
        figures("Y=6.3 Q=10 J=16 X=25 A=50 B=100 C=200 P=250 E=500"),
        names("A=C0G Y=X7R G=X5R V=Y5V")),
    _capacitor("AVX, KEMET, Vishay (tantalum)", _TANTALUM,
        r"[A-Z]?(?P<value>\d{3})(?:[KM]|X[09])(?P<volts>0\d\d|\dR\d)", codes.padded_volts,
        dict.fromkeys(_TANTALUM.split(), "tantalum"), None),

    # Most inductors have no row: `inductor_codes` finds their code. These makers count in
    # nanohenries, so that their 102 is 1 µH, or leave out the tolerance letter.
    _inductor("Coilcraft", "EPL PFL SLC SLR XAL XAR XEL XFL XGL XPL XTL", _COILCRAFT,
        codes.nanohenries),
    _inductor("Coilcraft", "DO DS DT LPD LPH LPO LPR LPS LPZ ME MLC MOS MSC MSD MSS MVR SER",
        _COILCRAFT, codes.nanohenries_from_100),
    _inductor("Coilcraft", f"{_SIZES} 1008",
        r"(?:AF|CS|FS|LS|PS)-(?P<value>[1-9]\d[1-5])(?=[EJKMX])", codes.nanohenries),
    _inductor("TDK (EPCOS)", "B824", r"\d\d[A-Z]\d(?P<value>[1-9]\d[1-5])[JKM]", codes.nanohenries),
    _inductor("Eaton", "DR DRA DRQ HCM MPI SD",
        r"\d{2,4}(?:R\d)?-(?P<value>[1-9]\d[0-2]|\dR\d|R\d\d)-R"),
    _inductor("Murata, Panasonic, Sumida, Taiyo Yuden",
        "LQH32CN LQH3C ELJEA ELJ-EA CMD4D06 CLQ4D10 LB2016B LB2016T",
        r"(?:NP)?-?(?P<value>[1-9]\d[0-2])"),
    _inductor("Murata", "12", r"\d\dA[SY]-(?:H-)?(?P<value>[1-9]\d[01])[MN]"),
    _inductor("TDK", "MLZ MLP KLZ", r"\d{4}[A-Z]{1,3}?(?P<value>[1-9]\d[01]|\dR\d|R\d\d)[A-Z]T"),
    _inductor("Taiyo Yuden", "LK", r"\d{4} ?(?P<value>[1-9]\d0|\dR\d|R\d\d)[KM]"),

    _schottky("MBR MBRA MBRM MBRS MBRX LMBR NRVB B SB SR STPS DFLS CDBA CDBM",
        r"(?P<amperes>05|[1-5])[LH]?(?P<volts>[2-9]0|[34]5|100|150|200)" + _NO_LOOKALIKE),
    _schottky("SS SK DSK DSS", r"(?P<amperes>[1-58])(?P<volts>[2-9]|10|15|20)" + _NO_LOOKALIKE,
        codes.tens),
    _schottky("SS MSS", r"(?P<amperes>[1-3])[HP](?P<volts>[2-69]|10)", codes.tens),
    _schottky("CUS", r"(?P<amperes>05|08|10|15)[FS](?P<volts>[34]0)", amperes=codes.tenths),
    _schottky("NSR SS", r"(?P<amperes>05)F?(?P<volts>[2-6]0)"),
    # The first two digits of these are not always their current: an NSR0620 carries 500 mA.
    _schottky("NSR", r"(?:0[236]|[12]0F)(?P<volts>[2-4]0)", amperes=None),
    _schottky("CDB", r"[A-Z]{1,2}(?P<amperes>0[1-5])(?P<volts>[2-4]0)"),
    # The PMEG45T15EPD and its like count in whole amperes.
    _schottky("PMEG",
        r"0?(?P<volts>100|[1-9]\d)(?:[TV](?!\d\dEPD)|(?=\d\d(?!\d)))(?P<amperes>\d{2,3})",
        float, codes.tenths),
    # The WT types are in a smaller case, which carries less current.
    _schottky("1N581 B581 LL581 SM581", "(?P<volts>[789])(?!WT)",
        figures("7=20 8=30 9=40"), lambda _: 1.0),
    _schottky("1N582", "(?P<volts>[012])", figures("0=20 1=30 2=40"), lambda _: 3.0),
    _schottky("SD103", "(?P<volts>[ABC])", figures("A=40 B=30 C=20"), lambda _: 0.35),
    _schottky("RB520S RB521S LRB520S LRB521S", "-?(?P<volts>[34]0)", amperes=lambda _: 0.2),
    _schottky("RB160M RB160MM RB160L", "-?(?P<volts>[346]0)", amperes=lambda _: 1.0),
    _schottky("ZHCS", "(?P<amperes>400|500|750|1000)", lambda _: 40.0, lambda ma: int(ma) / 1000),
    _schottky("BAT54", "(?:-?[0-9A-Z]{1,3})?FILM", lambda _: 40.0, lambda _: 0.3),  # ST's
    _named_schottky("BAT54 BAT42 BAT43 BAT85 LL42 LL43 CMDSH2-3", 30, 0.2),
    _named_schottky("BAT41 LL41", 100, 0.1),
    _named_schottky("BAT86", 50, 0.2),
    _named_schottky("RB500V-40 RB501V-40", 40, 0.1),
    _named_schottky("RB751V-40 RB751V40 RB751S-40 RB751S40", 30, 0.03),  # 40 V is its peak rating
    _named_schottky("CMDSH-3", 30, 0.1),
    _named_schottky("BAT46", 100, 0.15),
    _named_schottky("BAT48", 40, 0.35),
    _named_schottky("BAT720", 40, 0.5),
    _named_schottky("BAT760", 20, 1.0),
    _named_schottky("BAS70", 70, 0.07),
    # The makers of these two give them very different currents.
    _named_schottky("BAS40", 40, None),
    _named_schottky("BAT60", 10, None),

    _zener("1N MMSZ MMBZ SZMMSZ SZMMBZ LMSZ ZM ZMM DL TZM 1SMA 1SMB SMAZ SMBJ SML CMDZ CMHZ",
        f"(?P<volts>{'|'.join(codes.JEDEC_ZENERS)})", codes.JEDEC_ZENERS.get),
    _zener("BZX BZT BZV BZG BZD BZM SZBZX LBZX LBZT ZMM CZRU AZ DZ",
        rf"\d{{2,4}}[A-Z]?[- ]?[ABC]{_ZENER_VOLTS}"),
    _zener("MM1Z MM1W MM3Z MM5Z SZMM3Z SZMM5Z LM3Z LM5Z MMSZ SMAZ DFLZ DDZ GDZ MTZJ NZH NZX "
        "PDZ PLZ PZU TDZ TZMB TZMC ZMM ZMY ZPD ZPY", f"(?!55){_ZENER_VOLTS}"),
    _zener("EDZ EDZV KDZ KDZV UDZ UDZS UDZV", f"(?:TE-?17|TE61|T2R|TR)?{_ZENER_VOLTS}"),
    _zener("DZ2J DZ2S DZ2W", r"(?P<volts>\d{3})", codes.tenths),

    _tvs("SMAJ SMBJ SMCJ SMDJ SMF SMA6J", _TVS_VOLTS),
    _tvs("P4KE P6KE 1.5KE P4SMA P6SMB 1.5SMC SM6T", _TVS_VOLTS, "breakdown"),
    _tvs("PESD PTVS", r"(?P<volts>[1-9]V\d|[1-9]\d(?=V))V?[A-Z]\d(?:U|(?P<two_way>B))"),
    # With a C after its voltage, an ESD5Z is two-way.
    _tvs("ESD", r"(?:5Z|(?P<two_way>9B))(?P<volts>[2-7]\.\d|12)(?!C)"),

    # A bead's code looks like an inductor's, but is an impedance.
    _bead("Murata", "BLM BLA BLE", r"\d\d[A-Z]{2}\d{3}"),
    _bead("TDK, Sunlord, Taiyo Yuden, Tai-Tech", "MMZ MPZ GZ PZ UPZ BK BKP FBMH FBMJ HCB FCM",
        r"\d{4}[A-Z]{1,2}-?\d{3}"),
    _bead("Bourns", "MG MH MU MZ", r"\d{4}-\d{3}Y"),
    _bead("Samsung", "CIB CIC CIM CIS", r"\d\d[A-Z]\d{3}"),
    _bead("Würth", "74279", r"[02]\d{2,4}"),
)  # fmt: skip
