"""Designs of every part and dimming method, for the tests of `report`."""

from ledcalc.parts import catalogue, circuit

BOOSTS = [part.name.lower() for part in catalogue.all_parts() if part.boost]
SINKS = [part.name.lower() for part in catalogue.all_parts() if part.sink]
NETWORKS = ("rset-pwm --vmax 3.3", "dc --vmax 3.3 --low 6", "logic --low 6")
DESIGNS = [
    *(f"--part {name} --ma 20" for name in catalogue.names() if name not in (*SINKS, "cat4238")),
    "--part cat4238 --ma 20 --vin 3.6..4.2",  # its ten LEDs need more than 3 V
    *(f"--part {name} --ma 20 --vin 3.6..5.5" for name in SINKS),
    "--part cat4004a --ma 10 --leds 3 --vf 2 --level 50%",
    *(
        f"--part {name} --ma 15 --leds 4 --method {method}"
        for name in BOOSTS
        for method in NETWORKS
        if method.split()[0] in circuit.of(catalogue.find(name)).methods
    ),
    *(f"--part {name} --ma 30 --leds 3 --strings 2 --ballast 47" for name in BOOSTS),
    "--part cat3604v --ma 10 --leds 2 --level 30%",
    "--part cat3636 --ma-a 20 --ma-b off --ma-c 6 --leds 3 --led-type-c red",
    "--part set3643 --ma-max 20 --series E24 --cin-case 0402 --cout-rating 10",
    "--part cat32 --ma 15 --inductor-part CMD4D06-6R8 --cout-case 0805 --cout 2u2",
    "--part cat32 --ma 15 --inductor 10u --dcr 0.9 --isat 0.5",
    "--part cat32 --ma 15 --ref rset=R7,cin=C2,driver=IC3,diode=D4",
    "--part cat3647 --rset 3740 --ref rset=R5+R6,cout=C8||C9",
]
