"""Writes the sample sketches: `python samples/sketch_pad.py samples/sketches`."""

import sys
from collections.abc import Sequence
from pathlib import Path

import ezdxf

from weldbim.demo.sketch import Pad, channel_on_gusset


def c_bracket() -> Pad:
    """A plate that laps 140 on to a column's flange, with its load 240 past the edge."""
    pad = Pad().box(-110, -300, 140, 300).text("c1 PL16 E250", (-90, 230))
    pad.line((0, -160), (160, -160), (430, 40), (430, 160), (0, 160), close=True).text("b1 PL12 E250", (190, 60))
    pad.line((140, 160), (0, 160), (0, -160), (140, -160), layer="WELD").text("6 RETURN", (20, 20), "WELD")
    return pad.arrow((380, 290), (380, 160), "100 kN", (390, 250))


def tee_and_pipe() -> Pad:
    """A plate and a pipe that stand on their supports, and two plates butted."""
    pad = Pad().box(0, 0, 240, 400).text("PL16 E250", (15, 365)).box(114, 65, 126, 335)
    pad.text("PL12 E250 H=200", (0, -50)).space.add_leader([(114, 120), (-30, -43), (-5, -43)])
    pad.arrow((120, 440), (120, 335), "150 kN @ 150", (130, 415))
    pad.box(420, 80, 660, 320).text("PL16 E250", (435, 290)).space.add_circle((540, 190), 50)
    pad.text("CHS 100x8 E250", (440, 20)).space.add_leader([(504.6, 154.6), (410, 27), (435, 27)])
    return (
        pad.box(820, 100, 1040, 300)
        .text("PL12 E250", (840, 260))
        .box(1040, 100, 1260, 300)
        .text("PL12 E250", (1140, 260))
    )


SKETCHES = {
    "5_c_shaped_bracket": c_bracket,
    "7_channel_with_slots": channel_on_gusset,
    "tee_pipe_and_butt": tee_and_pipe,
}


def main(arguments: Sequence[str]) -> None:
    ezdxf.options.write_fixed_meta_data_for_testing = True
    Path(arguments[0]).mkdir(parents=True, exist_ok=True)
    for name, draw in SKETCHES.items():
        draw().save(Path(arguments[0], f"{name}.dxf"))


if __name__ == "__main__":
    main(sys.argv[1:])
