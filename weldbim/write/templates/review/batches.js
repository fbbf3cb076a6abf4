// Turning the shapes into a few large geometries, so that a big job takes few draw calls.

const WORTH_A_CALL = 10000; // vertices in all its instances, from which a group is instanced and not merged with the rest

/** Return geometries for the `parts` or the `joints` of all the groups, with the shapes' `triangles` or `edges`. */
function batchesOf(job, kind, indexNames) {
  const batches = [];
  const rest = [];
  for (const { instances, site } of job.groups) {
    if (site && kind === "parts") continue;
    const items = instances[0][kind];
    if (instances.length > 1 && instances.length * total(items, "positions") > 3 * WORTH_A_CALL) {
      const own = items.map(({ shape }, item) => ({ shape, item, frame: new THREE.Matrix4() }));
      batches.push(batch(own, instances.map((one) => ({ frame: one.frame, first: one[kind][0].item })), indexNames));
    } else {
      for (const instance of instances) rest.push(instance[kind]);
    }
  }
  batches.push(batch(rest.flat(), [{ frame: new THREE.Matrix4(), first: 0 }], indexNames));
  return batches;
}

const total = (items, name) => items.reduce((sum, { shape }) => sum + (shape[name]?.length ?? 0), 0);

/** Return, by the name of its index, a geometry that draws all the items at each of the places. */
function batch(items, places, indexNames) {
  const attributes = { ...vertexAttributes(items), ...placeAttributes(places) };
  return Object.fromEntries(indexNames.map((name) => {
    const geometry = new THREE.InstancedBufferGeometry();
    for (const [key, attribute] of Object.entries(attributes)) geometry.setAttribute(key, attribute);
    geometry.setIndex(mergedIndex(items, name));
    geometry.instanceCount = places.length;
    return [name, geometry];
  }));
}

function vertexAttributes(items) {
  const positions = new Float32Array(total(items, "positions"));
  const spreads = new Float32Array(total(items, "spreads"));
  const numbers = new Float32Array(positions.length / 3);
  const [point, turn] = [new THREE.Vector3(), new THREE.Matrix3()];
  let first = 0;
  for (const { shape, frame, item } of items) {
    turn.setFromMatrix4(frame);
    for (let at = 0; at < shape.positions.length; at += 3) {
      point.fromArray(shape.positions, at).applyMatrix4(frame).toArray(positions, first + at);
      if (shape.spreads) point.fromArray(shape.spreads, at).applyMatrix3(turn).toArray(spreads, first + at);
    }
    numbers.fill(item, first / 3, (first += shape.positions.length) / 3);
  }
  const attributes = { position: new THREE.BufferAttribute(positions, 3), item: new THREE.BufferAttribute(numbers, 1) };
  return spreads.length ? { ...attributes, spread: new THREE.BufferAttribute(spreads, 3) } : attributes;
}

function placeAttributes(places) {
  const column = (at) => new THREE.InstancedBufferAttribute(
    Float32Array.from(places.flatMap(({ frame }) => frame.elements.slice(4 * at, 4 * at + 3))), 3,
  );
  const firstItem = new THREE.InstancedBufferAttribute(Float32Array.from(places, ({ first }) => first), 1);
  return { axisX: column(0), axisY: column(1), axisZ: column(2), origin: column(3), firstItem };
}

function mergedIndex(items, name) {
  const index = new Uint32Array(total(items, name));
  let [at, first] = [0, 0];
  for (const { shape } of items) {
    for (const vertex of shape[name]) index[at++] = first + vertex;
    first += shape.positions.length / 3;
  }
  return new THREE.BufferAttribute(index, 1);
}

/** Return a geometry of dots, each with a `dot` point and an `item`. A joint's has the bulk of its `shape`. */
function dotsOf(dots) {
  const geometry = new THREE.BufferGeometry().setFromPoints(dots.map(({ dot }) => dot));
  geometry.setAttribute("item", new THREE.Float32BufferAttribute(dots.map(({ item }) => item), 1));
  geometry.setAttribute("bulk", new THREE.Float32BufferAttribute(dots.map(({ shape }) => shape?.bulk ?? 0), 1));
  return geometry;
}
