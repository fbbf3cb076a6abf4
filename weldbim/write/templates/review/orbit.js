// The camera, with Z up: turning, panning and zooming by mouse and by touch.

const FIELD_OF_VIEW = 30; // degrees
const STEEPEST = 1.55; // radians above or below the horizon, just short of where "up" has no meaning
const TURN_RATE = 0.006; // radians for each pixel of a drag
const CLICK_SLOP = 5; // pixels that a pointer may move and still click
const NEAREST = 30; // mm from the eye to what it turns about
const FLIGHT = 350; // ms

class Orbit {
  /** `on` has `change()`, `click(x, y)`, and `pointAt(x, y)`, which gives the steel under a pixel, if any. */
  constructor(canvas, on) {
    Object.assign(this, { canvas, on, pointers: new Map(), moved: 0, flight: 0, radius: 1 });
    this.camera = new THREE.PerspectiveCamera(FIELD_OF_VIEW);
    this.camera.up.set(0, 0, 1);
    this.pose = { target: new THREE.Vector3(), distance: 1000, azimuth: -1.0, elevation: 0.45 };
    canvas.addEventListener("pointerdown", (event) => this.press(event));
    canvas.addEventListener("pointermove", (event) => this.drag(event));
    canvas.addEventListener("pointerup", (event) => this.release(event));
    canvas.addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
    canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  }

  /** The size of a pixel in mm, at 1 mm from the eye. */
  get pixel() {
    return (2 * Math.tan((FIELD_OF_VIEW * Math.PI) / 360)) / Math.max(this.canvas.clientHeight, 1);
  }

  /** Return the unit vector from the target to the eye. */
  static towardsEye({ azimuth, elevation }) {
    const level = Math.cos(elevation);
    return new THREE.Vector3(level * Math.cos(azimuth), level * Math.sin(azimuth), Math.sin(elevation));
  }

  placeCamera() {
    const { camera, canvas, pose } = this;
    camera.position.copy(pose.target).addScaledVector(Orbit.towardsEye(pose), pose.distance);
    camera.lookAt(pose.target);
    camera.aspect = Math.max(canvas.clientWidth, 1) / Math.max(canvas.clientHeight, 1);
    camera.near = pose.distance / 50;
    camera.far = 2 * (camera.position.length() + this.radius);
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
  }

  rayAt(x, y) {
    const { camera, canvas } = this;
    const far = new THREE.Vector3((2 * x) / canvas.clientWidth - 1, 1 - (2 * y) / canvas.clientHeight, 0.5).unproject(camera);
    return new THREE.Ray(camera.position.clone(), far.sub(camera.position).normalize());
  }

  /** Fill the view with some boxes, with this much room round them, and look from these angles. */
  frame(boxes, { room = 1.12, angles = this.pose, atOnce = false } = {}) {
    const whole = boxes.reduce((all, box) => all.union(box), new THREE.Box3());
    if (whole.isEmpty()) return;
    const pose = { target: whole.getCenter(new THREE.Vector3()), distance: NEAREST, azimuth: angles.azimuth, elevation: angles.elevation };
    const back = Orbit.towardsEye(pose);
    const right = this.camera.up.clone().cross(back).normalize();
    const up = back.clone().cross(right);
    const [wide, high] = [this.canvas.clientWidth, this.canvas.clientHeight].map((size) => (Math.max(size, 1) * this.pixel) / 2 / room);
    const corner = new THREE.Vector3();
    for (const { min, max } of boxes) {
      for (let at = 0; at < 8; at++) {
        corner.set((at & 1 ? max : min).x, (at & 2 ? max : min).y, (at & 4 ? max : min).z).sub(pose.target);
        const needed = Math.max(Math.abs(corner.dot(right)) / wide, Math.abs(corner.dot(up)) / high);
        pose.distance = Math.max(pose.distance, corner.dot(back) + needed);
      }
    }
    this.flyTo(pose, atOnce || matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  flyTo(end, atOnce) {
    cancelAnimationFrame(this.flight);
    const [start, began] = [this.pose, performance.now()];
    const step = () => {
      const share = atOnce ? 1 : THREE.MathUtils.smoothstep(performance.now() - began, 0, FLIGHT);
      const distance = start.distance * (end.distance / start.distance) ** share;
      // The target moves in step with the distance, so that it does not sweep past when the eye is already close.
      const zooms = Math.abs(end.distance - start.distance) > 1;
      const along = zooms ? (distance - start.distance) / (end.distance - start.distance) : share;
      this.pose = {
        target: start.target.clone().lerp(end.target, along),
        distance,
        azimuth: THREE.MathUtils.lerp(start.azimuth, end.azimuth, share),
        elevation: THREE.MathUtils.lerp(start.elevation, end.elevation, share),
      };
      this.changed();
      if (share < 1) this.flight = requestAnimationFrame(step);
    };
    step();
  }

  changed() {
    this.placeCamera();
    this.on.change();
  }

  press(event) {
    cancelAnimationFrame(this.flight);
    this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, new THREE.Vector2(event.offsetX, event.offsetY));
    this.moved = this.pointers.size > 1 || event.button ? Infinity : 0;
  }

  drag(event) {
    const before = this.pointers.get(event.pointerId);
    if (!before) return;
    const now = new THREE.Vector2(event.offsetX, event.offsetY);
    const step = now.clone().sub(before);
    this.pointers.set(event.pointerId, now);
    this.moved += step.length();
    const other = [...this.pointers.values()].find((one) => one !== now);
    if (other) {
      this.pan(step.divideScalar(2));
      this.zoom(Math.max(before.distanceTo(other), 1) / Math.max(now.distanceTo(other), 1), now.clone().lerp(other, 0.5));
    } else if (event.shiftKey || event.buttons > 1) {
      this.pan(step);
    } else {
      this.pose.azimuth -= TURN_RATE * step.x;
      this.pose.elevation = THREE.MathUtils.clamp(this.pose.elevation + TURN_RATE * step.y, -STEEPEST, STEEPEST);
    }
    this.changed();
  }

  release(event) {
    if (this.pointers.delete(event.pointerId) && this.moved < CLICK_SLOP) this.on.click(event.offsetX, event.offsetY);
  }

  wheel(event) {
    event.preventDefault();
    cancelAnimationFrame(this.flight);
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1); // a touchpad's pinch has ctrlKey
    this.zoom(Math.exp(THREE.MathUtils.clamp(pixels, -300, 300) / 500), { x: event.offsetX, y: event.offsetY });
    this.changed();
  }

  pan({ x, y }) {
    const step = new THREE.Vector3(-x, y, 0).multiplyScalar(this.pixel * this.pose.distance);
    this.pose.target.add(step.applyQuaternion(this.camera.quaternion));
  }

  /** Zoom so that what is under a pixel stays there. The target moves to its depth, so the eye then turns about it. */
  zoom(factor, { x, y }) {
    const { pose } = this;
    const [back, ray] = [Orbit.towardsEye(pose), this.rayAt(x, y)];
    const point = this.on.pointAt(x, y) ?? ray.at(pose.distance / -ray.direction.dot(back), new THREE.Vector3());
    const depth = ray.origin.clone().sub(point).dot(back);
    pose.target.addScaledVector(back, pose.distance - depth);
    pose.distance = THREE.MathUtils.clamp(depth * factor, Math.min(NEAREST, depth), Math.max(100 * this.radius, depth));
    pose.target.lerp(point, 1 - pose.distance / depth);
  }
}
