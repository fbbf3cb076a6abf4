// The job's parts, joints and review entries, from the records of write/html/review/records.py.

/** Return every part and joint of every instance. `item` numbers them all: the parts first, and then the joints. */
function readJob(records) {
  const parts = records.parts.map(([id, label], item) => {
    const [mark, assembly, profile, grade] = records.labels[label];
    return { type: "part", item, id, mark, assembly, profile, grade, joints: [] };
  });
  const verdicts = records.verdicts.map(([status, utilisation, governs, loadCase, reasons, rating]) => (
    { status, utilisation, governs, loadCase, reasons, rating }
  ));
  const joints = [];
  for (const group of records.groups) {
    group.instances.forEach((instance, number) => {
      instance.parts = instance.parts.map((item) => parts[item]);
      instance.joints = group.joints.map((design) => {
        const joint = {
          type: "joint", item: parts.length + joints.length, group, instance, number, design,
          parts: design.parts.map((index) => instance.parts[index]),
          verdict: verdicts[design.verdicts[number] ?? design.verdicts[0]],
        };
        joints.push(joint);
        for (const part of joint.parts) part.joints.push(joint);
        return joint;
      });
    });
  }
  for (const entry of records.entries) {
    entry.type = "entry";
    for (const place of entry.places) {
      place.parts = place.parts.map((item) => parts[item]);
      place.joints = place.parts.length
        ? jointsAmong(place.parts)
        : joints.filter((joint) => place.joint && joint.design.name === place.joint);
    }
  }
  return { groups: records.groups, parts, joints, entries: records.entries };
}

/** Return the joints that have both their parts among these. */
function jointsAmong(parts) {
  const among = new Set(parts);
  const joints = new Set(parts.flatMap((part) => part.joints));
  return [...joints].filter((joint) => joint.parts.every((part) => among.has(part)));
}
