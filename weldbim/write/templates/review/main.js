// The page as a whole: the filters and the selection, which the list, the view and the details all follow.

const NO_WEBGL = "This browser cannot draw in 3D: WebGL is switched off or missing. The list and its details still work.";
const OLD_BROWSER = "This browser is too old to unpack the model. The list and its details still work.";
const NO_STEEL = "This job has no steel to show.";

const job = readJob(JSON.parse(byId("records").textContent));
const list = new List(byId("list"), cellsOf, choose);
const state = { status: "", found: null, selected: null, place: null };
let view = null; // until the meshes are read, and for good where there is no 3D

function fillFilters() {
  const having = (status) => job.joints.filter(({ verdict }) => verdict.status === status).length;
  const counts = [
    ["review", "For review", job.entries.filter((entry) => entry.list === "review").length],
    ["fail", "Fail", having("fail")], ["unchecked", "Unchecked", having("unchecked")], ["pass", "Pass", having("pass")],
  ];
  const all = ["", "All", counts.reduce((sum, [, , count]) => sum + count, 0)];
  byId("statuses").append(...[all, ...counts].map(([value, words, count]) => element(
    `button.${value || "all"}`,
    { type: "button", value, disabled: Boolean(value) && !count, onclick: () => setStatus(value === state.status ? "" : value) },
    text("b", figure(count)), words,
  )));
  const order = new Intl.Collator("en", { numeric: true }).compare;
  const options = (values) => [...new Set(values)].filter(Boolean).sort(order).map((value) => new Option(value, value));
  const kinds = { Connections: job.joints.map(({ design }) => design.kind), "Review entries": job.entries.map(({ kind }) => kind) };
  for (const [label, values] of Object.entries(kinds)) {
    if (values.length) byId("kind").append(element("optgroup", { label }, options(values)));
  }
  for (const option of options([...job.joints, ...job.parts].flatMap(({ assemblies }) => assemblies))) byId("assembly").append(option);
}

function setStatus(status) {
  state.status = status;
  applyFilters();
}

function applyFilters() {
  const [search, kind, assembly] = ["search", "kind", "assembly"].map((id) => byId(id).value);
  for (const button of byId("statuses").children) button.setAttribute("aria-pressed", button.value === state.status);
  state.found = filtered(job, { search, kind, assembly, status: state.status });
  list.setRows(rowsOf(state.found));
  select(list.rows.includes(state.selected) ? state.selected : null);
}

function clearFilters() {
  byId("filters").reset();
  setStatus("");
}

/** Select a joint, a part or an entry, or nothing. `weld` is the number of the weld that was clicked. */
function select(selected, weld = null) {
  if (selected && selected.type !== "part" && !list.rows.includes(selected)) clearFilters();
  Object.assign(state, { selected, place: null });
  list.select(selected);
  drawDetails(selected, { job, weld, choose, showPlace });
  paint();
}

/** Select something and go to it. */
function choose(selected, weld = null) {
  select(selected, weld);
  zoom();
}

function showPlace(place) {
  state.place = place;
  paint();
  zoom();
}

/** A click on a dot goes to its joint. Any other leaves the camera, since what was clicked is in view already. */
function onPick(picked, weld) {
  if (picked?.type === "joint" && weld === null) choose(picked);
  else select(picked, weld);
}

const chosenPlaces = () => (state.place ? [state.place] : state.selected.places);
const inAssembly = (things) => things.filter(({ assemblies }) => assemblies.includes(byId("assembly").value));
const inColour = (parts, colour) => new Map(parts.map((part) => [part, colour]));

/** Return what is to be solid while all else is a ghost, or null to show everything. */
function focusOf(selected) {
  if (selected?.type === "joint") {
    const parts = new Map(selected.parts.map((part, at) => [part, at ? SUPPORT : ATTACHED]));
    return { parts, joints: [selected], seeThrough: true };
  }
  if (selected?.type === "part") return { parts: inColour([selected], SELECTED), joints: selected.joints };
  if (selected) {
    const places = chosenPlaces();
    return {
      parts: inColour(places.flatMap(({ parts }) => parts), FOR_REVIEW),
      joints: places.flatMap(({ joints }) => joints),
      points: places.map(({ point }) => point).filter(Boolean),
      seeThrough: true,
    };
  }
  if (state.status === "review") return { parts: inColour(state.found.entries.flatMap(({ parts }) => parts), FOR_REVIEW), joints: [] };
  if (byId("assembly").value) return { parts: inColour(inAssembly(job.parts), STEEL), joints: state.found.joints };
  return null;
}

function paint() {
  if (!view) return;
  const [colouring, focus] = [COLOURINGS[byId("colouring").value], focusOf(state.selected)];
  view.show({ joints: state.found.joints, colouring, focus });
  drawLegend(colouring.legend, [...new Set(focus?.parts.values())].filter(({ words }) => words));
}

function zoom() {
  const { selected } = state;
  if (selected?.type === "joint") view?.zoomToJoint(selected);
  else if (selected?.type === "part") view?.zoomToItems([selected]);
  else if (selected) view?.zoomToPlaces(chosenPlaces());
}

function onAssembly() {
  select(null);
  if (byId("assembly").value) view?.zoomToItems(inAssembly([...job.parts, ...job.joints]));
  else view?.zoomToAll();
}

/** Start the 3D view, and return why it cannot be, if it cannot. */
async function startView() {
  const canvas = byId("canvas");
  if (typeof THREE === "undefined") return byId("message").textContent; // the page was written with that message
  if (!job.parts.length && !job.joints.length) return NO_STEEL;
  if (typeof DecompressionStream === "undefined") return OLD_BROWSER;
  const context = canvas.getContext("webgl2", { antialias: true }) ?? canvas.getContext("webgl", { antialias: true });
  if (!context) return NO_WEBGL;
  byId("message").textContent = "Loading the model…";
  await readMeshes(job, byId("meshes").textContent);
  view = new View(canvas, context, job, onPick);
  paint();
  zoom();
  return "";
}

prepareRows(job);
fillFilters();
applyFilters();
byId("filters").addEventListener("input", applyFilters);
byId("filters").addEventListener("submit", (event) => {
  event.preventDefault();
  choose(list.rows.find(({ type }) => type !== "heading") ?? null);
});
byId("assembly").addEventListener("change", onAssembly);
byId("colouring").addEventListener("change", paint);
byId("fit").addEventListener("click", () => {
  select(null);
  view.zoomToAll();
});
document.addEventListener("keydown", (event) => event.key === "Escape" && select(null));
startView().catch((error) => `The model could not be drawn: ${error.message}`).then((message) => {
  Object.assign(byId("message"), { textContent: message, hidden: !message });
  byId("tools").hidden = byId("legend").hidden = Boolean(message);
  document.body.dataset.view = message ? "none" : "ready";
});
