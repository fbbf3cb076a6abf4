"""Putting a fillet or a plug of a chosen size on a run."""

from dataclasses import replace
from typing import Any

from weldbim.design.checks.detailing import detailing
from weldbim.design.codes import Code
from weldbim.design.sizing.intermittent import lay_out_runs
from weldbim.model.joint_lines import JointLine, Run
from weldbim.model.joints import LoadedJoint
from weldbim.model.welds import Weld, WeldType

END_RETURN = 2  # legs: how far a fillet is carried round a corner
SPECK = 0.01  # mm: stands for a size of nothing, so that the weld fails its checks and nothing divides by zero


def plain_weld(
    joint: LoadedJoint, kind: WeldType, run: Run, throat: float, *, line: int, side: int, **more: Any
) -> Weld:
    """Return a weld with what every type takes from its joint: shop or site, the contour, the finish and the tail.

    `more` has any other fields of the weld.
    """
    spec = joint.spec
    return Weld(
        type=kind,
        run=run,
        line=line,
        side=side,
        throat=throat,
        site=joint.site,
        contour=spec.contour,
        finish=spec.finish,
        tail=spec.tail,
        **more,
    )


def corner_runs(line: JointLine, side: int) -> list[Run]:
    """Return the runs on one side of a line that could hold a fillet."""
    return [run for run in line.sides[side] if run.kind == "corner"]


def fillet_throat(joint: LoadedJoint, leg: float, angle: float, code: Code) -> float:
    """Return the throat of a fillet whose faces meet at this angle, by the user's factor or else by the code."""
    spec = joint.spec
    return spec.throat_factor * leg if spec.throat_factor else code.throat(leg, angle, spec.penetration)


def leg_for_throat(joint: LoadedJoint, throat: float, angle: float, code: Code) -> float:
    """Return the leg that gives this throat, where the faces meet at this angle."""
    from_penetration = fillet_throat(joint, 0, angle, code)
    per_mm_of_leg = fillet_throat(joint, 1, angle, code) - from_penetration
    return max((throat - from_penetration) / per_mm_of_leg, SPECK)


def fillet(joint: LoadedJoint, run: Run, leg: float, code: Code, *, line: int, side: int) -> Weld:
    """Return a fillet of this leg on a run, with the end returns or the intermittent runs that the joint specifies."""
    spec = joint.spec
    throat = fillet_throat(joint, leg, run.angle, code)
    intermittent = spec.intermittent is not None and not run.cutout
    returned = spec.returns and not intermittent
    end_loss = 0.0 if returned else code.end_loss(leg, throat)
    laid = run.lengthened(end_loss) if run.effective else run
    layout = None
    if intermittent:
        layout = lay_out_runs(spec, joint.lines[line], laid, side=side, leg=leg, end_loss=end_loss)
    return plain_weld(
        joint,
        "slot" if run.cutout else "fillet",
        laid,
        throat,
        line=line,
        side=side,
        leg=leg,
        intermittent_layout=layout,
        end_loss=end_loss,
        end_return=END_RETURN * leg * returned,
        penetration=spec.penetration,
        by_throat=spec.throat is not None,
    )


def meets_detailing(joint: LoadedJoint, weld: Weld, code: Code) -> bool:
    """Tell whether a weld keeps within every limit on its size and fit. A warning does not count against it."""
    return not any(check.fails for check in detailing(joint, weld, code))


def plugs(joint: LoadedJoint, line: int, code: Code) -> list[Weld]:
    """Return the welds that fill the holes or slots of a line, each as deep as the code asks."""
    thickness = joint.lines[line].thickness[0]
    welds = []
    for run in joint.lines[line].runs:
        cutout = run.cutout
        assert cutout is not None
        fill = code.cutout_limits(thickness, cutout.width, cutout.length, filled=True, inches=joint.spec.inches).fill
        weld = plain_weld(joint, "plug" if cutout.round else "slot", run, fill, line=line, side=0)
        welds.append(replace(weld, governed_by="the size of the hole", part_filled=fill < thickness))
    return welds
