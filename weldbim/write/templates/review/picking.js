// What lies under a pointer. Boxes are tried first, so that few triangles are.

const PICK_REACH = 7; // pixels by which a click may miss a weld or a dot
const MOST_SAMPLES = 24; // points along a joint's welds, by which the best side to see it from is found

/** Return the nearest of these parts that a ray meets, and its distance. With none, that is infinite. */
function nearestPart(ray, parts) {
  const nearest = { part: null, distance: Infinity };
  const [a, b, c, hit] = [0, 1, 2, 3].map(() => new THREE.Vector3());
  for (const part of parts) {
    if (!ray.intersectsBox(part.box)) continue;
    const own = ray.clone().applyMatrix4(part.inverse);
    const { positions, triangles } = part.shape;
    for (let at = 0; at < triangles.length; at += 3) {
      a.fromArray(positions, 3 * triangles[at]);
      b.fromArray(positions, 3 * triangles[at + 1]);
      c.fromArray(positions, 3 * triangles[at + 2]);
      const distance = own.intersectTriangle(a, b, c, true, hit) ? hit.distanceTo(own.origin) : Infinity;
      if (distance < nearest.distance) Object.assign(nearest, { part, distance });
    }
  }
  return nearest;
}

/**
 * Return the joint whose weld or dot is nearest to a ray, with the number of that weld; or null.
 * Steel hides what is further off than `blocked`. `dotReach` tells how far each joint's dot shows through it.
 */
function nearestWeld(ray, joints, { pixel, blocked, dotReach }) {
  let best = null;
  const offer = (found) => {
    if (found.miss <= PICK_REACH && (!best || (found.miss - best.miss || found.distance - best.distance) < 0)) best = found;
  };
  const onRay = new THREE.Vector3();
  for (const joint of joints) {
    const distance = joint.dot.distanceTo(ray.origin);
    const miss = ray.distanceToPoint(joint.dot);
    if (miss > joint.shape.size / 2 + PICK_REACH * pixel * distance) continue;
    if (dotReach && joint.shape.bulk < DOT_BELOW * pixel * distance && dotReach(joint) * distance < blocked) {
      offer({ joint, weld: null, distance, miss: miss / (pixel * distance) });
      continue;
    }
    const own = ray.clone().applyMatrix4(joint.inverse);
    for (const { weld, start, end, radius } of joint.shape.stretches) {
      const off = Math.sqrt(Math.max(own.distanceSqToSegment(start, end, onRay), 0));
      const depth = onRay.distanceTo(own.origin);
      const size = pixel * depth;
      if (depth - radius - PICK_REACH * size < blocked) offer({ joint, weld, distance: depth, miss: Math.max(off - radius, 0) / size });
    }
  }
  return best;
}

/** Return the angles from which most of a joint's weld is seen past its own parts. Of equals, the nearest is taken. */
function bestAngles(joint, now) {
  const { stretches, size } = joint.shape;
  const stride = Math.ceil(stretches.length / MOST_SAMPLES);
  const samples = stretches.filter((_, at) => at % stride === 0).map(({ start, end, radius }) => (
    { point: start.clone().lerp(end, 0.5).applyMatrix4(joint.frame), length: start.distanceTo(end), radius }
  ));
  const far = 4 * size;
  let best = { seen: -1 };
  for (const elevation of [0.4, -0.35]) {
    for (const quarters of [0, 1, -1, 2]) {
      // Between the model's axes, so that no face is seen edge on.
      const azimuth = (Math.floor(now.azimuth / (Math.PI / 2)) + quarters + 0.45) * (Math.PI / 2);
      const back = Orbit.towardsEye({ azimuth, elevation });
      const shows = ({ point, radius }) => {
        const ray = new THREE.Ray(point.clone().addScaledVector(back, far), back.clone().negate());
        return nearestPart(ray, joint.parts).distance > far - 1.5 * radius;
      };
      const seen = samples.filter(shows).reduce((sum, { length }) => sum + length, 0);
      if (seen > 1.2 * best.seen) best = { seen, azimuth, elevation };
    }
  }
  return best;
}
