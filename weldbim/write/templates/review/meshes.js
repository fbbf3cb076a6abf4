// The shapes of the parts and the welds, from the numbers of write/html/review/meshes.py.

/** Return a function that hands out the packed numbers, so many at a time. */
async function unpack(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const numbers = new Float32Array(await new Response(stream).arrayBuffer());
  let at = 0;
  return (count) => numbers.subarray(at, (at += count));
}

/** Give each part and joint a `shape`, which like ones share, and the `frame` that puts it in its place. */
async function readMeshes(job, base64) {
  const take = await unpack(base64);
  for (const group of job.groups) {
    for (const instance of group.instances) instance.frame = readFrame(take);
    group.partShapes = group.site ? [] : group.instances[0].parts.map(() => partShape(readMesh(take)));
    group.jointShapes = group.joints.map((design) => jointShape(take, design.welds.length));
    for (const { frame, parts, joints } of group.instances) {
      const inverse = frame.clone().invert();
      const put = (one, shape) => Object.assign(one, { shape, frame, inverse, box: shape.box.clone().applyMatrix4(frame) });
      group.partShapes.forEach((shape, index) => put(parts[index], shape));
      group.jointShapes.forEach((shape, index) => put(joints[index], shape));
    }
  }
  for (const joint of job.joints) joint.dot = joint.shape.dot.clone().applyMatrix4(joint.frame);
}

function readFrame(take) {
  const [x, y, z, origin] = [take(3), take(3), take(3), take(3)];
  return new THREE.Matrix4().fromArray([...x, 0, ...y, 0, ...z, 0, ...origin, 1]);
}

function readMesh(take) {
  const [vertices, triangles] = take(2);
  return { positions: take(3 * vertices), triangles: Uint32Array.from(take(3 * triangles)) };
}

const pointAt = (positions, index) => new THREE.Vector3().fromArray(positions, 3 * index);

const LONGEST_LINE = 1200; // mm. Without a graphics card, a line that reaches behind the eye is not drawn at all

/** Return a part's mesh with its box and its `edges`, of which the long ones are divided. */
function partShape(mesh) {
  const [positions, edges] = [Array.from(mesh.positions), []];
  for (const [first, last] of sharpEdges(mesh)) {
    const [start, end] = [pointAt(positions, first), pointAt(positions, last)];
    const pieces = Math.ceil(start.distanceTo(end) / LONGEST_LINE);
    edges.push(first);
    for (let piece = 1; piece < pieces; piece++) {
      edges.push(positions.length / 3, positions.length / 3);
      start.clone().lerp(end, piece / pieces).toArray(positions, positions.length);
    }
    edges.push(last);
  }
  return { positions, triangles: mesh.triangles, edges, box: new THREE.Box3().setFromArray(positions) };
}

const SHARP = Math.cos((32 * Math.PI) / 180); // faces that turn less are facets of a curve, as a twelve-sided bar's are

/** Return the pairs of vertices between which an edge is drawn. */
function sharpEdges({ positions, triangles }) {
  const count = positions.length / 3;
  const normals = new Map();
  const edges = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = Array.from(triangles.subarray(at, at + 3));
    const normal = THREE.Triangle.getNormal(...corners.map((index) => pointAt(positions, index)), new THREE.Vector3());
    if (!normal.lengthSq()) continue;
    corners.forEach((start, side) => {
      const end = corners[(side + 1) % 3];
      const beside = normals.get(end * count + start);
      if (!beside) normals.set(start * count + end, normal);
      else if (beside.dot(normal) < SHARP) edges.push([start, end]);
    });
  }
  return edges;
}

/**
 * Return one shape for all the welds of a joint. `spreads` runs from the middle of each section to its corners, and
 * `stretches` are the straight pieces of the welds' middle lines. How easily it is seen from afar goes by its `bulk`.
 */
function jointShape(take, welds) {
  const shape = { positions: [], triangles: [], spreads: [], stretches: [] };
  for (let weld = 0; weld < welds; weld++) {
    for (let [lengths] = take(1); lengths > 0; lengths--) addLength(shape, take(9 * take(1)[0]), weld);
  }
  shape.box = new THREE.Box3().setFromArray(shape.positions);
  shape.size = shape.box.min.distanceTo(shape.box.max);
  shape.bulk = Math.min(shape.size, SLENDEREST * shape.stretches[0].radius);
  shape.dot = shape.box.getCenter(new THREE.Vector3());
  return shape;
}

const SLENDEREST = 80; // a weld that is longer than so many times its radius is no easier to see

/** Add one length of a weld: a triangle that is swept through these sections, and capped at both ends. */
function addLength(shape, corners, weld) {
  const first = shape.positions.length / 3;
  let before = null;
  for (let at = 0; at < corners.length / 3; at += 3) {
    const points = [0, 1, 2].map((corner) => pointAt(corners, at + corner));
    const middle = points[0].clone().add(points[1]).add(points[2]).divideScalar(3);
    points.forEach(({ x, y, z }, corner) => {
      shape.positions.push(x, y, z);
      shape.spreads.push(x - middle.x, y - middle.y, z - middle.z);
      const [here, beside] = [first + at + corner, first + at + ((corner + 1) % 3)];
      if (before) shape.triangles.push(here - 3, beside - 3, beside, here - 3, beside, here);
    });
    const radius = Math.max(...points.map((point) => point.distanceTo(middle)));
    if (before) shape.stretches.push({ weld, start: before, end: middle, radius });
    before = middle;
  }
  const last = shape.positions.length / 3 - 3;
  shape.triangles.push(first + 2, first + 1, first, last, last + 1, last + 2);
}
