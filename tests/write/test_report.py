import ast
import html
import math
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from ifc_writer import Model, Piece, rectangle
from portal_frame import portal_frame

import weldbim
from tests.design.test_codes import LIMITS, ONE
from tests.joint_files import SAMPLES, joint_text
from tests.scenes import X, Y, base, column, end_plate, lap, saddle, stem, tee, turned
from weldbim.draft.picture.joint import draw_picture
from weldbim.draft.picture.stubs import stub_of
from weldbim.pipeline.inputs import design_input
from weldbim.pipeline.options import Options
from weldbim.write.html.formula_names import NAMES
from weldbim.write.html.formulas import Figures

NAMING_CALLS = {"symbol", "times", "greater", "lesser", "_permissible"}


def report(tmp_path, text):
    (tmp_path / "joints.toml").write_text(text, encoding="utf-8")
    weldbim.detail(tmp_path / "joints.toml", tmp_path)
    return (tmp_path / "report.html").read_text(encoding="utf-8")


def model_report(tmp_path, pieces, row, **options):
    forces = tmp_path / "forces.csv"
    forces.write_text(f"part,support,case,Fx [kN],Fy [kN],Fz [kN],Mx [kNm],My [kNm]\n{row}\n")
    result = weldbim.detail(Model(pieces).write(tmp_path / "model.ifc"), tmp_path / "out", loads=forces, **options)
    return result, (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def plate_on_a_flange():
    return [column(), Piece("plate", rectangle(200, 12), 150, (0, 0, 0), X, Y)]


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page)).split())


def test_a_check_shows_its_clause_formula_numbers_and_result(tmp_path):
    page = report(tmp_path, (SAMPLES / "6_plate_bracket.toml").read_text())
    for expected in (
        "IS 800:2007 10.5.7.1.1",
        "βlw × fu / (√3 × γmw) = 1 × 410 / (√3 × 1.25) = 189.4 MPa",
        "0.984",
        "Fatigue",
        "Bolts",
    ):
        assert expected in words(page)
    assert 'class="critical"' in page
    assert not re.search(r"<script|<link|src=|url\(|href=\"(?!#|review\.html)", page)


def test_failures_come_first(tmp_path):
    joints = [
        joint_text(name=name, leg=6, lines=ONE, load={"force": [force, 0, 0]})
        for name, force in (("Light", 10), ("Heavy", 900))
    ]
    summary = words(report(tmp_path, joints[0] + joints[1][joints[1].index("[[joint]]") :])).split("Summary")[1]
    assert summary.index("Heavy") < summary.index("Light")


def test_a_us_job_is_worked_in_its_own_units(tmp_path):
    keys = {"code": "aisc360", "units": "us", "leg": 0.25, "thickness": 0.5, "lines": [[[0, 0], [0, 10]]]}
    assert "0.75 × 0.60 × 70 × 1 × 1 = 31.5 ksi" in words(
        report(tmp_path, joint_text(**keys, load={"force": [0, 10, 0]}))
    )


@pytest.mark.parametrize("system", ["metric", "us"])
def test_every_formula_works_out_to_its_value(tmp_path, system, monkeypatch):
    """The printed numbers are put through the printed formula."""
    printed = []
    steps = Figures.steps
    monkeypatch.setattr(
        Figures, "steps", lambda self, *check: printed.append(steps(Figures(system), *check)) or printed[-1]
    )
    load = {"force": [20, 5, 0], "moment": [0, 0, 1]}
    cases = [{"code": code, "lines": ONE, "load": load} | past for code, _, _, past in LIMITS[::2]]
    cases += [
        {"code": code, "method": method, "leg": 6, "lines": ONE, "load": load}
        for code, method in (("aisc360-asd", "icr"), ("en1993", "directional"))
    ]
    cases += [
        {"code": code, "kind": "butt", "width": 200, "force": 90, "shear": 30}
        for code in ("is816", "aisc360", "en1993")
    ]
    for keys in cases:
        report(tmp_path, joint_text(**keys))
    for code in ("is800", "aisc360", "en1993"):
        for pieces in (end_plate(), saddle(), plate_on_a_flange(), lap()):
            model_report(tmp_path, pieces, f"{pieces[1].mark},{pieces[0].mark},ULS,20,5,40,1,2", code=code)
    worked = [step for step in printed if len(step) == 3]
    assert len(worked) > 100
    units = {result.partition(" ")[2] for *_, result in worked}
    assert units >= ({"kN", "kN m"} if system == "metric" else {"kip", "kip in"})
    for _, numbers, result in worked:
        assert evaluated(numbers) == pytest.approx(evaluated(result), rel=4e-3, abs=1e-6), numbers


def evaluated(text):
    """The value of some printed arithmetic. Only kN and kN m are not in the job's plain units."""
    text = re.sub(r"([\d.]+) kN( m\b)?", lambda found: f"({found[1]} * {1e6 if found[2] else 1e3})", text)
    text = re.sub(r" (mm[²³]?|MPa|N/mm|in[²³]?|ksi|kip(/in| in)?)|°", "", text)
    text = re.sub(r"√([\d.]+)", r"√(\1)", text)
    for sign, python in {"√": "root", "×": "*", "²": "**2", "⁴": "**4", "^": "**", "−": "-", "π": "pi"}.items():
        text = text.replace(sign, python)
    return eval(text, {"root": math.sqrt, "pi": math.pi})


def test_every_name_in_a_formula_has_a_unit_and_a_meaning():
    """A name is the text between braces in a string, or what is given to a function that builds a term from one."""
    found = set()
    for path in (Path(weldbim.__file__).parent / "design").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            found |= names_in_source(node)
    assert {"γmw", "FEXX", "x̄", "sinθ", "Zt", "bw", "Mip", "Mip/Rd", "Vy"} <= found
    assert found - NAMES.keys() == set()


def names_in_source(node):
    def texts(nodes):
        return {one.value for one in nodes if isinstance(one, ast.Constant) and isinstance(one.value, str)}

    match node:
        case ast.Constant(value=str(text)):
            return set(re.findall(r"\{([^{}\s]+)\}", text))
        case ast.Call() if ast.unparse(node.func).split(".")[-1] in NAMING_CALLS:
            return texts(node.args)
        case ast.Call(func=ast.Name(id="_Share")):  # a chord's interaction has each action over its resistance
            return {name + ending for name in texts(node.args[:1]) for ending in ("", "/Rd")}
        case ast.Tuple(elts=[name, ast.Constant(value="Axial force" | "Shear" | "Torsion" | "Bending")]):
            return texts([name])
    return set()


def test_a_connection_is_set_out_in_order(tmp_path):
    _, page = model_report(tmp_path, end_plate(), "beam,base,ULS,0,60,0,40,0")
    summary, calculation = page.split('<section class="assembly">')
    assert "end plate" in words(summary)
    expected = [
        ": end plate pass",
        "Left to others: bolts",
        "How the welds share the load",
        "Each weld takes what its wall carries",
        "The welds of the flange",
        "The welds of the web",
        "The attached part beam",
        "Bending in the section of the attached part",
        "Detailing",
    ]
    places = [words(calculation).find(text) for text in expected]
    assert -1 not in places
    assert places == sorted(places)


def test_a_chords_checks_are_those_of_the_support(tmp_path):
    _, page = model_report(tmp_path, saddle(), "branch0,chord,ULS,0,0,50,0,0")
    assert "Chord face" in words(page).split("The support chord")[1].split("Detailing")[0]


@pytest.mark.parametrize(("code", "in_part"), [("en1993", True), ("aisc360", False)])
def test_lengths_that_take_no_pull_are_shown(tmp_path, code, in_part):
    """EN 4.10 counts 12 + 7 x 20 of the plate's 200; AISC J10.1 counts it all, and limits the force."""
    _, page = model_report(tmp_path, plate_on_a_flange(), "plate,column,ULS,100,0,0,0,0", code=code)
    assert ('class="slack"' in page) == ("only over the effective width" in page) == in_part


def test_the_table_names_the_wall_that_governs(tmp_path):
    result, _ = model_report(tmp_path, end_plate(), "beam,base,ULS,0,200,0,0,0")
    assert "(web)" in result.table


def test_an_unchecked_joint_with_forces_says_why_before_its_checks(tmp_path):
    result, page = model_report(tmp_path, [base(), stem(material="Steel XY 123")], "stem,base,ULS,0,0,50,0,0")
    assert "Not proven: a grade is not known" in result.table
    assert "IS 800" not in result.table
    calculation = words(page.split("<h3")[1])
    assert calculation.index("Why it is unchecked The grade 'Steel XY 123'") < calculation.index("Fillet stress")


def test_a_count_is_printed_as_one(tmp_path):
    page = report(tmp_path, joint_text(kind="lap", width=200, overlap=100, welds="end", leg=6, force=50))
    assert "keep a lap from opening IS 800:2007 10.5.1.2 1 at least 2 – fail" in words(page)


def test_only_a_joint_with_forces_has_a_picture(tmp_path):
    pieces = [base(), stem(), Piece("other", rectangle(100, 10), 150, (0, 100, 0))]
    _, page = model_report(tmp_path, pieces, "stem,base,ULS,30,0,40,0,0")
    (picture,) = re.findall(r'<svg[^>]*class="joint".*?</svg>', page)
    assert {text.text for text in ElementTree.fromstring(picture).iterfind("{*}text")} == {"50 kN", "base", "stem"}


def test_every_joint_of_the_portal_frame_is_drawn_with_both_parts_shaded(tmp_path):
    job = design_input(portal_frame().write(tmp_path / "model.ifc"), Options()).job
    pictures = [draw_picture(assembly, joint) for assembly in job.assemblies for joint in assembly.joints]
    assert len(pictures) > 20
    assert all({patch.part for patch in picture.patches} == {0, 1} for picture in pictures)


def test_a_branch_that_is_cut_to_fit_is_shaded_apart_from_its_chord(tmp_path):
    model = Model(saddle((-40, 40), offset=30), turn=turned(0))
    (assembly,) = design_input(model.write(tmp_path / "model.ifc"), Options()).job.assemblies
    for joint in assembly.joints:
        patches = draw_picture(assembly, joint).patches
        assert sum(patch.outline.area for patch in patches if patch.part == 0) > 114 * 80


def test_a_picture_hides_the_far_weld_and_keeps_the_force_upright(tmp_path):
    """The two welds are 200 long and level. The eye is 52° round from along them, and 24° up."""
    model_report(tmp_path, tee(), "stem,base,ULS,0,0,50,0,0")
    (assembly,) = design_input(tmp_path / "model.ifc", Options(loads=tmp_path / "forces.csv")).job.assemblies
    picture = draw_picture(assembly, assembly.joints[0], 0)
    aside, up = np.radians([52, 24])
    foreshortened = 200 * math.hypot(math.sin(aside), math.cos(aside) * math.sin(up))
    seen, hidden = (np.linalg.norm(np.diff(one, axis=1), axis=2).sum() for one in (picture.welds, picture.hidden_welds))
    assert seen + hidden == pytest.approx(2 * foreshortened, rel=0.01)
    assert hidden > 0.8 * foreshortened
    assert picture.action.force == pytest.approx([0, 50e3 * math.cos(up), 50e3 * math.sin(up)], abs=1)


def test_a_stub_is_a_closed_length_of_the_member(tmp_path):
    Model(end_plate()).write(tmp_path / "model.ifc")
    beam = next(part for part in design_input(tmp_path / "model.ifc", Options()).job.parts if part.mark == "beam")
    solid = stub_of(beam, np.array([[0, 0, 700.0], [0, 0, 800.0]]), 100).part.solid
    assert solid.volume == pytest.approx(300 * (2 * 150 * 11 + 278 * 7), rel=0.005)
