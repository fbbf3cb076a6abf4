// The rows of the list: which of them pass the filters, in what order, and what each says.

const STATUS_ORDER = { fail: 0, pass: 1, unchecked: 2 }; // as in the report
const LISTS = { review: "For review", skipped: "Skipped", noted: "Noted" };

const utilisationOf = ({ utilisation }) => (utilisation === null ? "" : utilisation.toFixed(3));
const whichInstance = ({ group, number }) => (group.instances.length > 1 ? `${number + 1} of ${group.instances.length}` : "");
const weldsOf = ({ design }) => [...new Set(design.welds.map(([, words]) => words))].join("; ");
const partName = (part) => part.mark || part.profile || part.id;
const assembliesOf = (joint) => [joint.group.mark, ...joint.parts.map(({ assembly }) => assembly)];

/** Give each thing the `words` that a search looks in, and the `assemblies` that it belongs to. */
function prepareRows(job) {
  const words = (...some) => some.flat().join("\n").toLowerCase();
  for (const group of job.groups) {
    for (const design of group.joints) design.words = words(design.name, design.welds.map(([mark]) => mark));
  }
  for (const part of job.parts) Object.assign(part, { words: words(part.mark, part.assembly, part.profile), assemblies: [part.assembly] });
  for (const joint of job.joints) {
    joint.assemblies = assembliesOf(joint);
    joint.words = words(joint.design.words, joint.parts.map((part) => part.words));
    if (!joint.group.site) for (const part of joint.parts) part.assemblies[1] = joint.group.mark;
  }
  for (const entry of job.entries) {
    entry.parts = [...new Set(entry.places.flatMap(({ parts }) => parts))];
    entry.assemblies = [...new Set([...entry.parts, ...entry.places.flatMap(({ joints }) => joints)].flatMap((one) => one.assemblies))];
    entry.words = words(entry.subject, entry.places.map(({ name }) => name), entry.parts.map((part) => part.words));
  }
  job.ranked = [...job.joints].sort(({ verdict: a }, { verdict: b }) => (
    STATUS_ORDER[a.status] - STATUS_ORDER[b.status] || (b.utilisation ?? 0) - (a.utilisation ?? 0)
  ));
}

/** Return the entries, the joints and the parts that pass the filters. Parts are listed only for a search. */
function filtered(job, { search, status, kind, assembly }) {
  const terms = search.toLowerCase().split(/\s+/).filter(Boolean);
  const hasId = (one) => (one.parts ?? [one]).some(({ id }) => id === search.trim());
  const passes = (one, itsStatus, itsKind) => (
    (!status || status === itsStatus)
    && (!kind || kind === itsKind)
    && (!assembly || one.assemblies.includes(assembly))
    && (terms.every((term) => one.words.includes(term)) || hasId(one))
  );
  return {
    entries: job.entries.filter((entry) => passes(entry, entry.list, entry.kind)),
    joints: job.ranked.filter((joint) => passes(joint, joint.verdict.status, joint.design.kind)),
    parts: terms.length ? job.parts.filter((part) => passes(part)) : [],
  };
}

/** Return the rows under their headings. What is for review comes first. */
function rowsOf({ entries, joints, parts }) {
  const under = (title, rows) => (rows.length ? [{ type: "heading", title, count: figure(rows.length) }].concat(rows) : []);
  const listed = (name) => under(LISTS[name], entries.filter(({ list }) => list === name));
  const rows = listed("review").concat(under("Joints", joints), listed("skipped"), listed("noted"), under("Parts", parts));
  return rows.length ? rows : [{ type: "heading", title: "Nothing to list", count: "" }];
}

const ROW_CELLS = {
  heading: ({ title, count }) => [text("b", title), text("b", count)],
  entry: (entry) => [
    text("b", entry.subject || entry.places[0].name), badge(entry.list),
    text("span.quiet", entry.reason), text("span.quiet", counted(entry.places.length, "place")),
  ],
  joint: (joint) => [
    text("b", joint.design.name), badge(joint.verdict.status),
    text("span.quiet", joined(joint.design.kind, whichInstance(joint), joint.instance.place, weldsOf(joint))),
    text("span.quiet", utilisationOf(joint.verdict)),
  ],
  part: (part) => [text("b", partName(part)), text("span.quiet", part.assembly), text("span.quiet", joined(part.profile, part.grade))],
};

const cellsOf = (row) => ROW_CELLS[row.type](row);
