// The panel that tells of the joint, the part or the review entry that is selected.

const terms = (...pairs) => text("dl", pairs.filter(([, value]) => value).flatMap(([name, value]) => [text("dt", name), text("dd", value)]));
const link = (href, words) => element("a.action", { href, target: "_blank" }, words);
const partWords = (part) => part && joined(part.mark, part.profile, part.grade);

/** Return a heading and a short list, or nothing if there are no rows. */
function listUnder(title, rows, onChoose) {
  if (!rows.length) return [];
  const box = element("div.list", { tabIndex: 0 });
  new List(box, cellsOf, onChoose).setRows(rows);
  return [text("h3", title), box];
}

/** `weld` is the number of the one that was clicked, if any. */
function jointDetails(joint, { job, weld, choose }) {
  const { design, verdict, group } = joint;
  const [tension, shear, moment] = verdict.rating;
  const entries = job.entries.filter(({ places }) => places.some(({ joints }) => joints.includes(joint)));
  return [
    text("h2", design.name),
    text("p.quiet", joined(design.kind, whichInstance(joint), joint.instance.place)),
    text("p", badge(verdict.status), verdict.utilisation !== null && text("span.figure", `Utilisation ${utilisationOf(verdict)}`)),
    verdict.reasons.map((reason) => text("p.why", reason)),
    terms(
      ["Governs", verdict.governs], ["Load case", verdict.loadCase],
      ["Attached", partWords(joint.parts[0])], ["Support", partWords(joint.parts[1])],
    ),
    text("p", link(`report.html#${encodeURIComponent(`weld-${design.welds[0][0]}`)}`, "Calculation"), group.sheets.flatMap(sheetLinks)),
    new Set(design.verdicts).size > 1 && text("p.quiet", "The like assemblies have different forces. The calculation is for the worst of them all."),
    text("h3", counted(design.welds.length, "weld")),
    text("table", design.welds.map((cells, at) => text(at === weld ? "tr.clicked" : "tr", cells.map((cell) => text("td", cell))))),
    text("h3", "Rating, for each action alone"),
    terms(["Tension", tension], ["Shear", shear], ["Moment", moment]),
    listUnder("For review", entries, choose),
  ];
}

function sheetLinks({ name, page, file }) {
  return [link(`drawings.pdf#page=${page}`, `Sheet ${name}`), link(file.split("/").map(encodeURIComponent).join("/"), "DXF")];
}

function partDetails(part, { job, choose }) {
  return [
    text("h2", partName(part)),
    terms(["Assembly", part.assembly], ["Profile", part.profile], ["Grade", part.grade], ["Id", part.id]),
    listUnder("For review", job.entries.filter(({ parts }) => parts.includes(part)), choose),
    part.joints.length ? listUnder("Joints", part.joints, choose) : text("p", "This part has no welds."),
  ];
}

/** `showPlace` is given the place that was chosen, or null for all of them. */
function entryDetails(entry, { choose, showPlace }) {
  const [box, joints] = [element("div.list", { id: "places", tabIndex: 0 }), text("div")];
  const override = entry.overrides.length ? overridePanel(entry) : null;
  const all = { name: entry.places.length === 2 ? "Both places" : `All ${figure(entry.places.length)} places`, where: entry.subject };
  const list = new List(box, (place) => [text("b", place.name), text("span"), text("span.quiet", place.where)], (row) => {
    mark(row);
    showPlace(row === all ? null : row);
  });
  const mark = (row) => {
    list.select(row);
    override?.showFor(entry.places.length > 1 ? entry.places.indexOf(row) : -1);
    joints.replaceChildren(...listUnder("Joint", row.joints ?? [], choose));
  };
  list.setRows(entry.places.length > 1 ? [all].concat(entry.places) : entry.places);
  mark(list.rows[0]);
  return [
    text("h2", entry.subject || LISTS[entry.list]),
    text("p", badge(entry.list), " ", text("span.quiet", entry.kind)),
    text("p", entry.reason),
    text("p", text("b", "To do: "), entry.action),
    text("h3", "Where"), box, override?.nodes ?? [], joints,
  ];
}

/** Return the text to paste, with its button. `showFor` takes the number of a place, or -1 for all of them. */
function overridePanel({ overrides }) {
  const choice = element("select", { hidden: overrides.length < 2, ariaLabel: "Which override" }, overrides.map(
    ({ when }, at) => new Option(when.split(". ")[0], at),
  ));
  const [when, toml, button] = [text("p"), element("pre", { id: "override" }), element("button.action", { id: "copy", type: "button" })];
  let place = -1;
  const fill = () => {
    const override = overrides[choice.value];
    when.textContent = `${override.when} Paste this at the end of weldbim.toml, and run weldbim again.`;
    toml.textContent = override.by_place[place] ?? override.text;
    button.textContent = place < 0 ? "Copy" : "Copy, for this place only";
  };
  choice.addEventListener("change", fill);
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(`\n${toml.textContent}`); // the file's last line may have no end
      button.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(toml);
      button.textContent = "Selected: press Ctrl+C";
    }
  });
  const showFor = (number) => {
    place = number;
    fill();
  };
  return { nodes: [text("h3", "To settle it"), choice, when, toml, button], showFor };
}

const DETAILS = { joint: jointDetails, part: partDetails, entry: entryDetails };

function drawDetails(selected, options) {
  const panel = byId("details");
  panel.hidden = !selected;
  byId("overview").hidden = Boolean(selected);
  document.body.classList.toggle("selected", Boolean(selected));
  const close = element("button.close", { type: "button", ariaLabel: "Close", onclick: () => options.choose(null) }, "×");
  panel.replaceChildren(...(selected ? [close, ...DETAILS[selected.type](selected, options).flat().filter(Boolean)] : []));
  panel.parentElement.scrollTop = 0;
}
