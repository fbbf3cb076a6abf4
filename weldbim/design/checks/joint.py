"""Every check on a joint whose welds are chosen."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from weldbim.design.checks.connection import connection_checks
from weldbim.design.checks.detailing import detailing
from weldbim.design.checks.elastic import strength_checks
from weldbim.design.checks.icr import centre_checks
from weldbim.design.checks.record import elastic_calculation
from weldbim.design.checks.screening import cases_that_can_govern
from weldbim.design.checks.weld_group import LoadedGroup
from weldbim.design.checks.welded_walls import wall_name
from weldbim.design.codes import Code
from weldbim.errors import InputError
from weldbim.geometry.vectors import Ints
from weldbim.model.calculation import Calculation
from weldbim.model.checks import Check
from weldbim.model.joints import DesignedJoint, LoadedJoint
from weldbim.model.welds import Weld

NO_DEMAND = 1e-9  # a base metal check used less than this says nothing


def checked(joint: LoadedJoint, welds: Sequence[Weld], code: Code) -> DesignedJoint:
    """Return the joint with these welds, and the worst result of each check on them and on its connection."""
    return with_connection_checks(checked_welds(joint, welds, code), code)


def checked_in_groups(joint: DesignedJoint, groups: Sequence[Ints], code: Code) -> list[DesignedJoint]:
    """Return the joint as each group of its load cases alone would leave it. All the groups are worked together."""
    assert joint.loads is not None
    whole = LoadedGroup(joint, joint.welds, joint.loads, code)
    limits = _detailing_checks(joint, joint.welds, code)
    found = []
    for rows, (checks, calculation) in zip(groups, _strength(whole, code, groups), strict=True):
        own = whole.under(joint.loads.only(rows))
        designed = own.joint.with_welds(joint.welds, _worst_of_each([*checks, *limits]), calculation)
        found.append(_with_checks_of(own, designed, code))
    return found


def with_connection_checks(joint: DesignedJoint, code: Code) -> DesignedJoint:
    """Add the checks on the parts and the support to a joint whose welds are checked."""
    if joint.loads is None or not joint.welds:
        return joint
    return _with_checks_of(LoadedGroup(joint, joint.welds, joint.loads, code), joint, code)


def _with_checks_of(loaded: LoadedGroup, joint: DesignedJoint, code: Code) -> DesignedJoint:
    checks, unproven = connection_checks(loaded, code)
    strength_first = sorted([*joint.checks, *checks], key=lambda check: check.limit == "detailing")
    return replace(joint, checks=_worst_of_each(strength_first), unproven=tuple(dict.fromkeys(unproven)))


def checked_welds(joint: LoadedJoint, welds: Sequence[Weld], code: Code) -> DesignedJoint:
    """Return the joint with these welds, and only the checks that hang on them."""
    if joint.spec.method not in code.METHODS:
        choices = ", ".join(code.METHODS)
        raise InputError(
            f"joint '{joint.name}': {code.TITLE} has no method '{joint.spec.method}'. Choose from {choices}."
        )
    checks: list[Check] = []
    calculation = None
    if joint.loads is not None and welds:
        every_case = np.arange(len(joint.loads.forces))
        [(checks, calculation)] = _strength(LoadedGroup(joint, welds, joint.loads, code), code, [every_case])
    return joint.with_welds(welds, _worst_of_each([*checks, *_detailing_checks(joint, welds, code)]), calculation)


def _detailing_checks(joint: LoadedJoint, welds: Sequence[Weld], code: Code) -> list[Check]:
    """Return the worst of each detailing check on each wall."""
    by_wall = []
    for weld in welds:
        checks = detailing(joint, weld, code)
        if weld.nearest_allowed and joint.loads is None:
            checks = [replace(check, advisory=True) if check.fails else check for check in checks]
        wall = wall_name(joint, weld)
        by_wall += [(wall, check) for check in checks]
    return [replace(check, wall=wall) for wall, check in _worst_on_each_wall(by_wall)]


def _strength(loaded: LoadedGroup, code: Code, groups: Sequence[Ints]) -> list[tuple[list[Check], Calculation]]:
    """Return the checks and the calculation for each group of cases. Their rows count within that group."""
    if loaded.joint.spec.method != "icr":
        found = list(_elastic(loaded, code, groups))
    elif code.INSTANTANEOUS_CENTRE is None:
        raise InputError(f"joint '{loaded.joint.name}': {code.TITLE} has no rules for the method 'icr'.")
    else:
        each = (loaded.under(loaded.loads.only(rows)) for rows in groups)
        found = [centre_checks(one, code, code.INSTANTANEOUS_CENTRE) for one in each]
    return [
        ([check for check in checks if check.utilisation > NO_DEMAND or check is checks[0]], calculation)
        for checks, calculation in found
    ]


def _elastic(loaded: LoadedGroup, code: Code, groups: Sequence[Ints]) -> Iterator[tuple[list[Check], Calculation]]:
    contenders = cases_that_can_govern(loaded, code, groups)
    kept = np.unique(np.concatenate(contenders))
    few = loaded.under(loaded.loads.only(kept)) if len(kept) < len(loaded.loads.forces) else loaded
    by_group = strength_checks(few, code, [np.searchsorted(kept, rows) for rows in contenders])
    for rows, checks in zip(groups, by_group, strict=True):
        worst = max((check for check in checks if check.limit == "weld"), key=lambda check: check.utilisation)
        calculation = elastic_calculation(few, few.method or code.METHODS[few.joint.spec.method], worst.row)
        if len(rows) != len(kept) or few is not loaded:
            checks = [replace(check, row=int(np.searchsorted(rows, kept[check.row]))) for check in checks]
            calculation = replace(calculation, case=int(np.searchsorted(rows, kept[calculation.case])))
        yield checks, calculation


def _worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    return tuple(check for _, check in _worst_on_each_wall((check.wall, check) for check in checks))


def _worst_on_each_wall(checks: Iterable[tuple[str, Check]]) -> list[tuple[str, Check]]:
    worst: dict[tuple[str, str, str], Check] = {}
    for wall, check in checks:
        known = worst.setdefault((check.clause, check.title, wall), check)
        if (check.fails, check.utilisation) > (known.fails, known.utilisation):
            worst[check.clause, check.title, wall] = check
    return [(wall, check) for (_, _, wall), check in worst.items()]


def utilisation(joint: DesignedJoint, *limits: str) -> float:
    """Return the greatest utilisation among the checks of these limits."""
    return max((check.utilisation for check in joint.checks if check.limit in limits), default=0.0)
