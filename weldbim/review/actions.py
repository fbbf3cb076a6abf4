"""What to do about each kind of review entry."""

from weldbim.model.reasons import Reason

OTHERWISE = "Look at these parts in the input, and correct it if the reason shows a fault."
_ADD = 'an override with action = "add"'
_BY_HAND = "Have an engineer check the joint by hand."
_NAME_IT = "Add a row of forces that names the joint."

ACTIONS = {
    Reason.NOT_CUT: "Cut one part to fit the other in the model, or model the connection between them.",
    Reason.APART: "To weld them, put them in one assembly, or give an override with site = true. Otherwise check how "
    "they are fixed.",
    Reason.HOLES: f"Export the bolts. If the parts are welded too, give {_ADD}.",
    Reason.NO_RUN: "Change the fit so that there is an edge to weld, or detail this weld by hand.",
    Reason.ENCLOSED: "Agree the order of welding with the shop.",
    Reason.NEAR_MISS: f"Close the gap in the model. If it is a root gap, give {_ADD}.",
    Reason.LEFT_OPEN: "Make one part narrower to leave a ledge for a fillet, or accept the welds that are drawn.",
    Reason.OUT_OF_REACH: "Open up the joint, or confirm that it can do without that wall.",
    Reason.STANDS_OFF: "Extend the part in the model, or raise gap_tolerance, unless the clearance is meant.",
    Reason.COVERED: "Decide whether the whole butt is to be welded before the other parts are fitted.",
    Reason.LOOSE: "Move the part up to its support, model its bolts, or ship it loose under a mark of its own.",
    Reason.COPY: "Delete the copy in the model, or move it if it was meant to stand elsewhere.",
    Reason.COPY_IN_DOUBT: "Delete or move the wrong one in the model, and export it again.",
    Reason.CUT_FAILED: "Compare the part with the model. Make its cut again there, or export it as a B-rep.",
    Reason.NOT_MODELLED: f"If they are to be welded, model the weld or give {_ADD}.",
    Reason.OFF_JOINT: "Move the weld on to its joint, make its parts touch, or delete it.",
    Reason.NOT_STEEL: "Correct the other part's material if it is steel. Otherwise delete the weld.",
    Reason.ON_HARDWARE: "Add this weld to the sheet by hand, if the shop is to make it.",
    Reason.UNREAD: "Export the weld with its type and size, or give them in an override.",
    Reason.NO_BODY: "Confirm the weld's extent on the sheet, or export the welds with their bodies.",
    Reason.LEG_OR_THROAT: "If the size is the throat, give it as `throat` in an override.",
    Reason.TWO_SIZES: "Give that side one size in the model, or add the larger weld to the sheet by hand.",
    Reason.NO_CORNER: "Confirm the groove, or choose another with `weld` in an override.",
    Reason.LABEL: "Correct the label or the outline in the sketch.",
    Reason.SIZE_UNUSED: "Delete the size, or lap the parts if a fillet is meant.",
    Reason.UNNAMED_CASE: "Name a case on every arrow, or on none.",
    Reason.NO_WELD: "Check that the forces are on the right part and end, and that something there carries them.",
    Reason.SHARE_UNKNOWN: f"Work out this joint's share. {_NAME_IT}",
    Reason.FORCES_MISSING: "Add the missing forces to the table.",
    Reason.CASE_MISSING: "Add a row for that case, with zeros if the member carries nothing in it.",
    Reason.OWN_ROWS: "Check that the rows include the members' forces, or remove them and let those be traced.",
    Reason.MATCH_DOUBTFUL: "Correct members.csv, and give it back with --members.",
    Reason.SECTION_TURNED: "Turn the section in the model or in the analysis, so that the two agree.",
    Reason.SPLICED: "Add a row of forces that names the splice.",
    Reason.ZERO_FORCES: "Give the real forces, or the least that the joint is to be designed for.",
    Reason.UNFACTORED: "Give the design combinations, in the table or under [combinations] in the settings.",
    Reason.UNITS_ASSUMED: "Export the forces again with their units.",
    Reason.KIND_UNKNOWN: f"{_NAME_IT} Or state its kind with `connection` in an override.",
    Reason.NOT_MEASURED: _BY_HAND,
    Reason.OUT_OF_RANGE: "Change the joint to come within the range, or have an engineer check it by hand.",
    Reason.GRADE: "Name the grade under [grades] in the settings, or set default_grade to vouch for it.",
    Reason.REMOVED: "Delete the override, or check that something else carries the forces.",
    Reason.OUT_OF_LINE: "Line the walls up in the model, or accept the smaller throat.",
    Reason.NO_LEGAL_FILLET: "Accept the size, give another in an override, or change the thickness.",
    Reason.NOT_DRAWN: "Draw this assembly by hand from the schedule, or divide it into smaller ones in the model.",
    Reason.FLUSH_LAP: "Confirm the groove, or make one part narrower to leave a ledge for a fillet.",
}
