// The 3D view: what is solid and what is a ghost, in which colours, and where the camera goes.

const ROUND_A_JOINT = 110; // mm of steel that is shown, at the least, beyond a joint's welds
const ROUND_A_PLACE = 350; // mm each way from the point of a review entry
const ROOM_FOR_DOTS = 200; // pixels: the side of the square that the dots may fill. Past that they shrink, or they would hide the steel

class View {
  /** `onPick` is given the part or the joint that was clicked, or null, and the number of the weld. */
  constructor(canvas, context, job, onPick) {
    Object.assign(this, { canvas, job, waiting: false, solidParts: job.parts, solidJoints: job.joints, shownJoints: job.joints });
    this.renderer = new THREE.WebGLRenderer({ canvas, context, alpha: true });
    Object.assign(this.renderer, { autoClear: false, sortObjects: false });

    this.placeItem = job.parts.length + job.joints.length; // one more item, for the dots at a review entry's places
    const rows = Math.ceil((this.placeItem + 1) / PAINT_WIDTH);
    this.paint = new THREE.DataTexture(new Uint8Array(4 * PAINT_WIDTH * rows), PAINT_WIDTH, rows);
    this.uniforms = {
      paint: { value: this.paint }, paintRows: { value: rows }, pixel: { value: 0 }, reach: { value: 0 },
      density: { value: 1 }, leastDot: { value: 0 },
    };
    this.materials = makeMaterials(this.uniforms);

    const steel = batchesOf(job, "parts", ["triangles", "edges"]);
    const fails = ({ verdict }) => verdict.status === "fail";
    this.scenes = {
      steel: sceneOf(THREE.Mesh, steel.map(({ triangles }) => triangles)),
      edges: sceneOf(THREE.LineSegments, steel.map(({ edges }) => edges)),
      welds: sceneOf(THREE.Mesh, batchesOf(job, "joints", ["triangles"]).map(({ triangles }) => triangles)),
      dots: sceneOf(THREE.Points, [dotsOf(job.joints.filter((joint) => !fails(joint)))]),
      failures: sceneOf(THREE.Points, [dotsOf(job.joints.filter(fails))]),
      places: sceneOf(THREE.Points, [dotsOf([])]),
    };
    this.dotReach = (joint) => (fails(joint) ? 0 : DOT_REACH);

    this.orbit = new Orbit(canvas, {
      change: () => this.redraw(),
      click: (x, y) => onPick(...this.pick(x, y)),
      pointAt: (x, y) => this.pointAt(x, y),
    });
    this.boxes = [...job.parts, ...job.joints].map(({ box }) => box);
    this.orbit.radius = this.boxes.reduce((most, { min, max }) => Math.max(most, min.length(), max.length()), 1);
    this.orbit.frame(this.boxes, { atOnce: true });
    new ResizeObserver(() => this.orbit.changed()).observe(canvas);
    canvas.addEventListener("webglcontextrestored", () => this.redraw());
  }

  /**
   * Show the joints that pass the filters, in a colouring. With a `focus`, only its `parts` (a map to their colours)
   * and its `joints` are solid, its `points` get dots, and all else is a ghost.
   */
  show({ joints, colouring, focus }) {
    const pixels = this.paint.image.data.fill(HIDDEN);
    const paint = (item, { colour }, level) => pixels.set([colour >> 16, (colour >> 8) & 255, colour & 255, level], 4 * item);
    const others = focus ? GHOST : SOLID;
    for (const part of this.job.parts) paint(part.item, STEEL, others);
    for (const joint of joints) paint(joint.item, colouring.of(joint.verdict), others);
    for (const [part, colour] of focus?.parts ?? []) paint(part.item, colour, SOLID);
    for (const joint of focus?.joints ?? []) paint(joint.item, colouring.of(joint.verdict), SOLID);
    paint(this.placeItem, PLACE, SOLID);
    this.paint.needsUpdate = true;

    const [places] = this.scenes.places.children;
    places.geometry.dispose();
    places.geometry = dotsOf((focus?.points ?? []).map((point) => ({ dot: pointAt(point, 0), item: this.placeItem })));
    Object.assign(this, { focus, shownJoints: joints, solidJoints: focus?.joints ?? joints });
    this.solidParts = focus ? [...focus.parts.keys()] : this.job.parts;
    this.redraw();
  }

  zoomToAll() {
    this.orbit.frame(this.boxes);
  }

  zoomToItems(items) {
    this.orbit.frame(items.map(({ box }) => box), { room: 1.25 });
  }

  zoomToJoint(joint) {
    const box = joint.box.clone().expandByScalar(ROUND_A_JOINT);
    this.orbit.frame([box], { room: 1.35, angles: bestAngles(joint, this.orbit.pose) });
  }

  /** Zoom to the points of a review entry's places, or to their parts where they have none. */
  zoomToPlaces(places) {
    const boxes = places.flatMap(({ point, parts, joints }) => (
      point && parts.length !== 1
        ? [new THREE.Box3().expandByPoint(pointAt(point, 0)).expandByScalar(ROUND_A_PLACE)]
        : [...parts, ...joints].map(({ box }) => box)
    ));
    const joint = places.length === 1 && places[0].joints[0];
    this.orbit.frame(boxes, { room: 1.25, angles: joint ? bestAngles(joint, this.orbit.pose) : this.orbit.pose });
  }

  /** Return what is under a pixel, and the number of its weld. What is solid comes before any ghost. */
  pick(x, y) {
    const [ray, pixel] = [this.orbit.rayAt(x, y), this.orbit.pixel];
    const steel = nearestPart(ray, this.solidParts);
    const seeThrough = this.focus?.seeThrough;
    let found = nearestWeld(ray, this.solidJoints, { pixel, blocked: steel.distance, dotReach: this.dotReach });
    if (!found && seeThrough) found = nearestWeld(ray, this.solidJoints, { pixel, blocked: Infinity });
    if (!found && this.focus && !steel.part) found = nearestWeld(ray, this.shownJoints, { pixel, blocked: Infinity });
    return found ? [found.joint, found.weld] : [steel.part, null];
  }

  pointAt(x, y) {
    const ray = this.orbit.rayAt(x, y);
    const { part, distance } = nearestPart(ray, this.solidParts);
    return part && ray.at(distance, new THREE.Vector3());
  }

  redraw() {
    if (this.waiting) return;
    this.waiting = true;
    requestAnimationFrame(() => {
      this.waiting = false;
      this.draw();
    });
  }

  /** The ghosts are drawn first and leave no depth, so that they never hide what is solid. */
  draw() {
    const { renderer, canvas, orbit, scenes, materials, uniforms } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);
    uniforms.pixel.value = orbit.pixel;
    uniforms.density.value = devicePixelRatio;
    uniforms.leastDot.value = THREE.MathUtils.clamp(ROOM_FOR_DOTS / Math.sqrt(this.solidJoints.length), 3.5, 10);
    uniforms.reach.value = orbit.pose.distance;
    const pass = (scene, material) => renderer.render(Object.assign(scene, { overrideMaterial: material }), orbit.camera);
    renderer.clear();
    if (this.focus) {
      pass(scenes.steel, materials.ghostSteel);
      pass(scenes.edges, materials.ghostEdges);
      pass(scenes.welds, materials.ghostWelds);
    }
    pass(scenes.steel, materials.steel);
    if (this.focus?.seeThrough) pass(scenes.welds, materials.weldsBehind);
    pass(scenes.welds, materials.welds);
    pass(scenes.edges, materials.edges);
    pass(scenes.dots, materials.dots);
    pass(scenes.failures, materials.urgentDots);
    pass(scenes.places, materials.urgentDots);
  }
}

function sceneOf(Kind, geometries) {
  const scene = new THREE.Scene();
  for (const geometry of geometries) scene.add(Object.assign(new Kind(geometry), { frustumCulled: false }));
  return scene;
}
