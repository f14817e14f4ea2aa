"""A protocol analyser's export has frames in place of edges, and is refused."""

import pytest
from support import refusal, result

# Each tool's heading, and a row with {n} for a digit that rises.
EXPORTS = {
    "Logic 2": ('name,type,start_time,duration,"data"', '"Parallel","data",0.00{n},0.00005,{n}'),
    "Logic 2, fewer columns": ("type;start_time;duration", "data;0,00{n};{n},5"),
    "Logic 1, all": ("Time [s], Analyzer Name, Decoded Protocol Result", "0.00{n},SPI,{n}"),
    "Logic 1, serial": ("Time [s],Value,Parity Error,Framing Error", "0.00{n},{n},,"),
    "Logic 1, SPI": ("Time [s],Packet ID,MOSI,MISO", "0.00{n},0,{n},0"),
    "Logic 1, I2S": ("Time [s],Channel,Value", "0.00{n},1,{n}"),
    "Logic 1, parallel": ("Time [s],Value", "0.00{n},0x000{n}"),
    "Logic 1, text": ("Time [s],Value", "0.00{n},'{n}' (0x0{n})"),
    "Kingst": ("Time[s],Packet ID,Address,Read/Write,Data", "0.00{n},{n},80,Write,{n}"),
    "under a title": ("Run 4\nTime[s],Packet ID,MOSI,MISO", "0.00{n},0,{n},0"),
    "DSView": ("Id,Time[ns],0:PWM: Duty cycle", "{n},{n}000.00,{n}"),
    "PulseView table": (
        '"Sample","Time","Decoder","Ann Row","Ann Class","Value"',
        '"{n}00","{n}.000 ms","UART","RX","data","{n}"',
    ),
    "PulseView annotations": ("", "{n}00-{n}80 UART: RX: {n}"),
    "sigrok-cli": ("", "timing-1: {n}.000 μs (200.000 kHz)"),
    "sigrok-cli, with samples": ("", "{n}00-{n}80 pwm-1: {n}0.000000%"),
}


@pytest.mark.parametrize("flags", ["", "--rate 1MHz", "--channel 'column 2'"])
@pytest.mark.parametrize("tool", EXPORTS)
def test_the_raw_export_is_asked_for(tool, flags):
    heading, row = EXPORTS[tool]
    text = "\n".join([heading, *(row.format(n=n) for n in range(1, 9))])
    error = refusal(f"replay - --part cat3647 {flags}", stdin=text)
    assert "protocol analyser" in error
    assert "export the raw samples" in error


@pytest.mark.parametrize("heading", ["Time [s],Value,A,B", "Time [s],EN,Duty,Frequency"])
def test_samples_under_like_headings_are_read(heading):
    text = f"{heading}\n0,0,0,0\n0.002,3.3,0,0\n0.005,3.3,0,0\n"
    assert result("replay - --part cat3647", stdin=text)["replay"]["percent"] == 100
